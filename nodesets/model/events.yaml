PlantEventType:
  base: BaseEventType
  description: Something that happened to a card or to the server.

OverrunEventType:
  base: PlantEventType
  description: Samples were lost because the card was not drained in time.
  members:
    SamplesLost: { property: Double, description: How many conversions were missed. }

ClockStepEventType:
  base: PlantEventType
  description: The system clock stepped, and the samples' timestamps followed.
  members:
    StepSeconds: { property: Double, description: The size of the step; negative if backwards. }

CardFailureEventType:
  base: PlantEventType
  description: A card stopped answering.

CardRecoveryEventType:
  base: PlantEventType
  description: A card is back and has been set up again.

ExternalEdgeEventType:
  base: PlantEventType
  description: A falling edge on the external trigger pin, CN3 pin 16.
  members:
    Edges: { property: Double, description: How many edges this event stands for. }

CaptureEventType:
  base: PlantEventType
  description: A capture has finished. The event's time is that of its trigger.
  members:
    CaptureNumber: { property: Double, description: The value of Capture.Count for it. }
    Number:
      property: Double
      description: Its lasting number, as in Capture.Number. Null if a fault of the disk left it without one.

WatchdogEventType:
  base: PlantEventType
  description: The heartbeat stopped, and the outputs took their safe values.

StorageEventType:
  base: PlantEventType
  description: The history store failed, recovered, or set damaged data aside.

CertificateEventType:
  base: PlantEventType
  description: The server's certificate has expired or soon will.

SettingsChangeEventType:
  base: PlantEventType
  description: The settings were changed, by a reload or between two runs. A long list of changes takes several events of one time.
  members:
    User: { property: String, description: Who asked for the reload; empty for a start. }
    Origin: { property: String, description: "How it was asked for, or `start`." }
    Settings:
      { property: "String[]", description: "The name of each setting, or the tag that moved." }
    OldValues: { property: "String[]", description: What each was. }
    NewValues: { property: "String[]", description: What each is now. }

BatchEventType:
  base: PlantEventType
  description: A batch began, ended or got a note.
  members:
    Number: { property: Int32, description: The batch's number. }
    Name: { property: String, description: The batch's name. }
    Note: { property: String, description: The batch's note. }
    User: { property: String, description: Who made this change. }
    StartedBy: { property: String, description: Who began the batch. }
    StartTime: { property: DateTime, description: When it began. }
    EndTime: { property: DateTime, description: When it ended; null while it runs. }
