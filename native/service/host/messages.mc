;// Event Viewer needs a format for each event. Ours shows the text that the host gives.
MessageId=1
Language=English
%1
.
