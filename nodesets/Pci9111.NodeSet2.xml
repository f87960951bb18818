<?xml version="1.0" encoding="utf-8"?>
<!-- Generated from nodesets/model by "npm run nodeset". -->
<UANodeSet xmlns="http://opcfoundation.org/UA/2011/03/UANodeSet.xsd" xmlns:uax="http://opcfoundation.org/UA/2008/02/Types.xsd">
  <NamespaceUris>
    <Uri>urn:pci9111-opcua:model</Uri>
    <Uri>http://opcfoundation.org/UA/DI/</Uri>
  </NamespaceUris>
  <Models>
    <Model ModelUri="urn:pci9111-opcua:model" Version="1.0.0" PublicationDate="2026-12-21T00:00:00Z">
      <RequiredModel ModelUri="http://opcfoundation.org/UA/" Version="1.04.0" PublicationDate="2019-05-01T00:00:00Z" />
      <RequiredModel ModelUri="http://opcfoundation.org/UA/DI/" Version="1.04.0" PublicationDate="2022-11-03T00:00:00Z" />
    </Model>
  </Models>
  <Aliases>
    <Alias Alias="HasModellingRule">i=37</Alias>
    <Alias Alias="HasTypeDefinition">i=40</Alias>
    <Alias Alias="HasSubtype">i=45</Alias>
    <Alias Alias="HasProperty">i=46</Alias>
    <Alias Alias="HasComponent">i=47</Alias>
  </Aliases>
  <UAReferenceType NodeId="ns=1;s=HasAlarm" BrowseName="1:HasAlarm">
    <DisplayName>HasAlarm</DisplayName>
    <Description>Leads from a variable to the object of its alarm, or of its group of alarms.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=44</Reference>
    </References>
    <InverseName>AlarmOf</InverseName>
  </UAReferenceType>
  <UAObjectType NodeId="ns=1;s=CardType" BrowseName="1:CardType">
    <DisplayName>CardType</DisplayName>
    <Description>An ADLINK PCI-9111DG or PCI-9111HR, real or simulated.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=2;i=1002</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;s=CardType.AI" BrowseName="1:AI" ParentNodeId="ns=1;s=CardType">
    <DisplayName>AI</DisplayName>
    <Description>The analog inputs, on connector CN3.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AnalogInputsType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.DI" BrowseName="1:DI" ParentNodeId="ns=1;s=CardType">
    <DisplayName>DI</DisplayName>
    <Description>The 16 TTL inputs, on connector CN1.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=DigitalInputsType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.EDI" BrowseName="1:EDI" ParentNodeId="ns=1;s=CardType">
    <DisplayName>EDI</DisplayName>
    <Description>The 4 extended TTL inputs, on CN3 pins 31 to 34.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=DigitalInputsType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.Acquisition" BrowseName="1:Acquisition" ParentNodeId="ns=1;s=CardType">
    <DisplayName>Acquisition</DisplayName>
    <Description>The sampling of the analog inputs: which inputs, and how fast.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AcquisitionType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.Alarms" BrowseName="1:Alarms" ParentNodeId="ns=1;s=CardType">
    <DisplayName>Alarms</DisplayName>
    <Description>The alarms about the card itself.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AlarmGroupVariablesType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.Calibration" BrowseName="1:Calibration" ParentNodeId="ns=1;s=CardType">
    <DisplayName>Calibration</DisplayName>
    <Description>The card's latest calibration record from `pci9111 calibrate`, read when the server started.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=CalibrationType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.Capture" BrowseName="1:Capture" ParentNodeId="ns=1;s=CardType">
    <DisplayName>Capture</DisplayName>
    <Description>Records waveforms around a trigger, as an oscilloscope does.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=CaptureType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.Counter" BrowseName="1:Counter" ParentNodeId="ns=1;s=CardType">
    <DisplayName>Counter</DisplayName>
    <Description>The card's 8254 timer chip. Counter 1 divides the 2 MHz clock, and counter 2 divides counter 1's output to make the sample clock (pacer). Counter 0 counts conversions after a pre-trigger. No counter is wired to a connector.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=CountersType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.Interrupts" BrowseName="1:Interrupts" ParentNodeId="ns=1;s=CardType">
    <DisplayName>Interrupts</DisplayName>
    <Description>The card's two interrupt sources and its status flags.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=InterruptsType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.AO" BrowseName="1:AO" ParentNodeId="ns=1;s=CardType">
    <DisplayName>AO</DisplayName>
    <Description>The analog output, on CN3 pin 30.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AnalogOutputType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.DO" BrowseName="1:DO" ParentNodeId="ns=1;s=CardType">
    <DisplayName>DO</DisplayName>
    <Description>The 16 TTL outputs, on connector CN2.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=DigitalOutputsType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.EDO" BrowseName="1:EDO" ParentNodeId="ns=1;s=CardType">
    <DisplayName>EDO</DisplayName>
    <Description>The 4 extended TTL outputs, on CN3 pins 35, 17, 36 and 18.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=ExtendedOutputsType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.Watchdog" BrowseName="1:Watchdog" ParentNodeId="ns=1;s=CardType">
    <DisplayName>Watchdog</DisplayName>
    <Description>Sets the outputs to their watchdog values (by default, their safe values) when a client's heartbeat stops.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=WatchdogType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=CardType.Simulator" BrowseName="1:Simulator" ParentNodeId="ns=1;s=CardType">
    <DisplayName>Simulator</DisplayName>
    <Description>The pins and faults of a simulated card. A real card has no such object.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CardType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=SimulatorType</Reference>
    </References>
  </UAObject>
  <UAObjectType NodeId="ns=1;s=ServerAdditionsType" BrowseName="1:ServerAdditionsType">
    <DisplayName>ServerAdditionsType</DisplayName>
    <Description>The nodes that this server adds below the standard Server object.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;s=ServerAdditionsType.History" BrowseName="1:History" ParentNodeId="ns=1;s=ServerAdditionsType">
    <DisplayName>History</DisplayName>
    <Description>The state of the history database.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=ServerAdditionsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=HistoryStatusType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=ServerAdditionsType.Batch" BrowseName="1:Batch" ParentNodeId="ns=1;s=ServerAdditionsType">
    <DisplayName>Batch</DisplayName>
    <Description>The current batch or test run.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=ServerAdditionsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=BatchType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=ServerAdditionsType.Alarms" BrowseName="1:Alarms" ParentNodeId="ns=1;s=ServerAdditionsType">
    <DisplayName>Alarms</DisplayName>
    <Description>The alarms about the server itself.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=ServerAdditionsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AlarmGroupVariablesType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=ServerAdditionsType.Kafka" BrowseName="1:Kafka" ParentNodeId="ns=1;s=ServerAdditionsType">
    <DisplayName>Kafka</DisplayName>
    <Description>The state of forwarding to Kafka.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=ServerAdditionsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=KafkaStatusType</Reference>
    </References>
  </UAObject>
  <UAObjectType NodeId="ns=1;s=BatchType" BrowseName="1:BatchType">
    <DisplayName>BatchType</DisplayName>
    <Description>The current batch or test run. Earlier batches are kept in event history.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=BatchType.Name" BrowseName="1:Name" ParentNodeId="ns=1;s=BatchType" DataType="i=12" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Name</DisplayName>
    <Description>The name of the current batch. Writing a new name ends that batch and starts another. Writing an empty name only ends the batch.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=BatchType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchType.Note" BrowseName="1:Note" ParentNodeId="ns=1;s=BatchType" DataType="i=12" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Note</DisplayName>
    <Description>A note on the current batch. If no batch is running, the note is kept for the next batch.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=BatchType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchType.Number" BrowseName="1:Number" ParentNodeId="ns=1;s=BatchType" DataType="i=6">
    <DisplayName>Number</DisplayName>
    <Description>The number of the current batch, or 0 if no batch is running. Numbering continues across restarts.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=BatchType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchType.StartTime" BrowseName="1:StartTime" ParentNodeId="ns=1;s=BatchType" DataType="i=13">
    <DisplayName>StartTime</DisplayName>
    <Description>The time at which the current batch started.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=BatchType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchType.StartTimeText" BrowseName="1:StartTimeText" ParentNodeId="ns=1;s=BatchType" DataType="i=12">
    <DisplayName>StartTimeText</DisplayName>
    <Description>StartTime as ISO 8601 text, for HMIs that cannot read a DateTime.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=BatchType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=HistoryStatusType" BrowseName="1:HistoryStatusType">
    <DisplayName>HistoryStatusType</DisplayName>
    <Description>The state of the history database.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.DiskBytes" BrowseName="1:DiskBytes" ParentNodeId="ns=1;s=HistoryStatusType" DataType="i=11">
    <DisplayName>DiskBytes</DisplayName>
    <Description>The disk space that history uses, in bytes.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=HistoryStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.OldestTime" BrowseName="1:OldestTime" ParentNodeId="ns=1;s=HistoryStatusType" DataType="i=13">
    <DisplayName>OldestTime</DisplayName>
    <Description>The timestamp of the oldest sample in history.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=HistoryStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.OldestTimeText" BrowseName="1:OldestTimeText" ParentNodeId="ns=1;s=HistoryStatusType" DataType="i=12">
    <DisplayName>OldestTimeText</DisplayName>
    <Description>OldestTime as ISO 8601 text, for HMIs that cannot read a DateTime.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=HistoryStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.Recording" BrowseName="1:Recording" ParentNodeId="ns=1;s=HistoryStatusType" DataType="i=1">
    <DisplayName>Recording</DisplayName>
    <Description>False while history cannot be written, as on a full or failing disk. Live values and outputs still work.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=HistoryStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.Recording.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=HistoryStatusType.Recording" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=HistoryStatusType.Recording</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Failing</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.Recording.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=HistoryStatusType.Recording" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=HistoryStatusType.Recording</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Recording</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=AnalogInputsType" BrowseName="1:AnalogInputsType">
    <DisplayName>AnalogInputsType</DisplayName>
    <Description>Analog inputs that share one amplifier and one converter.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=AnalogInputsType.Gain" BrowseName="1:Gain" ParentNodeId="ns=1;s=AnalogInputsType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Gain</DisplayName>
    <Description>The amplifier gain, common to all analog inputs. A change restarts acquisition and updates the inputs' ranges.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputsType.Gain.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=AnalogInputsType.Gain" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputsType.Gain</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>±10 V</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>±5 V</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>4</uax:Value><uax:DisplayName><uax:Text>±2.5 V</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>8</uax:Value><uax:DisplayName><uax:Text>±1.25 V</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>16</uax:Value><uax:DisplayName><uax:Text>±0.625 V</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputsType.Gain.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=AnalogInputsType.Gain" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputsType.Gain</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=AnalogInputsType.ReadInput" BrowseName="1:ReadInput" ParentNodeId="ns=1;s=AnalogInputsType">
    <DisplayName>ReadInput</DisplayName>
    <Description>Takes one reading of an analog input. While acquisition runs, the reading is the input's next sample, and the input must be in the scan.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=AnalogInputsType.ReadInput.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=AnalogInputsType.ReadInput" DataType="i=296" ValueRank="1" ArrayDimensions="0">
    <DisplayName>InputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputsType.ReadInput</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Input</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The input's number.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputsType.ReadInput.OutputArguments" BrowseName="OutputArguments" ParentNodeId="ns=1;s=AnalogInputsType.ReadInput" DataType="i=296" ValueRank="1" ArrayDimensions="0">
    <DisplayName>OutputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputsType.ReadInput</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Value</uax:Name><uax:DataType><uax:Identifier>i=11</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The reading in the input's engineering units.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Code</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The raw A/D count.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Quality</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The reading's status code: 0 (Good), unless the input is clipped or its sensor has failed.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAObject NodeId="ns=1;s=AnalogInputsType.SingleReading" BrowseName="1:SingleReading" ParentNodeId="ns=1;s=AnalogInputsType">
    <DisplayName>SingleReading</DisplayName>
    <Description>Variables that do the same as the method ReadInput.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=SingleReadingType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=AnalogInputsType.&#60;Input&#62;" BrowseName="1:&#60;Input&#62;" ParentNodeId="ns=1;s=AnalogInputsType">
    <DisplayName>&#60;Input&#62;</DisplayName>
    <Description>One analog input.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=11508</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AnalogInputType</Reference>
    </References>
  </UAObject>
  <UAObjectType NodeId="ns=1;s=SingleReadingType" BrowseName="1:SingleReadingType">
    <DisplayName>SingleReadingType</DisplayName>
    <Description>One reading on request, for clients that cannot call a method.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=SingleReadingType.Input" BrowseName="1:Input" ParentNodeId="ns=1;s=SingleReadingType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Input</DisplayName>
    <Description>Write an analog input's number to take one reading. The result appears in Value and Code.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SingleReadingType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SingleReadingType.Value" BrowseName="1:Value" ParentNodeId="ns=1;s=SingleReadingType" DataType="i=11">
    <DisplayName>Value</DisplayName>
    <Description>The last single reading, in the input's engineering units.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SingleReadingType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SingleReadingType.Code" BrowseName="1:Code" ParentNodeId="ns=1;s=SingleReadingType" DataType="i=6">
    <DisplayName>Code</DisplayName>
    <Description>The raw A/D count of the last single reading.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SingleReadingType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=AnalogInputType" BrowseName="1:AnalogInputType">
    <DisplayName>AnalogInputType</DisplayName>
    <Description>One analog input, with its mean value and its individual samples.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Value" BrowseName="1:Value" ParentNodeId="ns=1;s=AnalogInputType" DataType="i=11">
    <DisplayName>Value</DisplayName>
    <Description>The input's mean over one update period (the live interval), timestamped at its first sample. Use this variable for screens and historians.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Value.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AnalogInputType.Value" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Value</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Value.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AnalogInputType.Value" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Value</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Value.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AnalogInputType.Value" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Value</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Min" BrowseName="1:Min" ParentNodeId="ns=1;s=AnalogInputType" DataType="i=11">
    <DisplayName>Min</DisplayName>
    <Description>The input's lowest sample in one update period (the live interval).</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Min.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AnalogInputType.Min" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Min</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Min.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AnalogInputType.Min" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Min</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Min.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AnalogInputType.Min" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Min</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Max" BrowseName="1:Max" ParentNodeId="ns=1;s=AnalogInputType" DataType="i=11">
    <DisplayName>Max</DisplayName>
    <Description>The input's highest sample in one update period (the live interval).</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Max.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AnalogInputType.Max" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Max</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Max.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AnalogInputType.Max" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Max</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Max.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AnalogInputType.Max" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Max</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Rms" BrowseName="1:Rms" ParentNodeId="ns=1;s=AnalogInputType" DataType="i=11">
    <DisplayName>Rms</DisplayName>
    <Description>The input's root mean square over one update period (the live interval).</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Rms.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AnalogInputType.Rms" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Rms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Rms.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AnalogInputType.Rms" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Rms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Rms.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AnalogInputType.Rms" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Rms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Sample" BrowseName="1:Sample" ParentNodeId="ns=1;s=AnalogInputType" DataType="i=11">
    <DisplayName>Sample</DisplayName>
    <Description>The input's individual samples. To get every sample, read the history, or subscribe with sampling interval 0 and a large queue.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Sample.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AnalogInputType.Sample" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Sample</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Sample.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AnalogInputType.Sample" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Sample</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Sample.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AnalogInputType.Sample" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Sample</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Block" BrowseName="1:Block" ParentNodeId="ns=1;s=AnalogInputType" DataType="i=10" ValueRank="1" ArrayDimensions="0">
    <DisplayName>Block</DisplayName>
    <Description>The input's samples in one update period (the live interval), timestamped at the first sample. History returns every sample, in arrays of evenly spaced samples with the same quality.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Block.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AnalogInputType.Block" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Block</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Block.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AnalogInputType.Block" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Block</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Block.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AnalogInputType.Block" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogInputType.Block</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Code" BrowseName="1:Code" ParentNodeId="ns=1;s=AnalogInputType" DataType="i=6">
    <DisplayName>Code</DisplayName>
    <Description>The input's latest raw A/D count: 16 bits on the HR model, 12 on the DG.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObject NodeId="ns=1;s=AnalogInputType.Alarm" BrowseName="1:Alarm" ParentNodeId="ns=1;s=AnalogInputType">
    <DisplayName>Alarm</DisplayName>
    <Description>The input's level alarm. Exists only if the settings give alarm limits.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=LevelAlarmVariablesType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=AnalogInputType.SensorAlarm" BrowseName="1:SensorAlarm" ParentNodeId="ns=1;s=AnalogInputType">
    <DisplayName>SensorAlarm</DisplayName>
    <Description>Active while the input's sensor has failed, so that the alarm limits cannot be checked.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AlarmVariablesType</Reference>
    </References>
  </UAObject>
  <UAObjectType NodeId="ns=1;s=DigitalInputsType" BrowseName="1:DigitalInputsType">
    <DisplayName>DigitalInputsType</DisplayName>
    <Description>A port of digital inputs.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=DigitalInputsType.Word" BrowseName="1:Word" ParentNodeId="ns=1;s=DigitalInputsType" DataType="i=6">
    <DisplayName>Word</DisplayName>
    <Description>All input lines of the port as one number, with line 0 in bit 0.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalInputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalInputsType.&#60;Line&#62;" BrowseName="1:&#60;Line&#62;" ParentNodeId="ns=1;s=DigitalInputsType" DataType="i=1">
    <DisplayName>&#60;Line&#62;</DisplayName>
    <Description>One digital input, after inversion and debounce.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalInputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=11508</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalInputsType.&#60;Line&#62;.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=DigitalInputsType.&#60;Line&#62;" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=DigitalInputsType.&#60;Line&#62;</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Off</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalInputsType.&#60;Line&#62;.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=DigitalInputsType.&#60;Line&#62;" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=DigitalInputsType.&#60;Line&#62;</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>On</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalInputsType.&#60;Line&#62;.RisingEdges" BrowseName="1:RisingEdges" ParentNodeId="ns=1;s=DigitalInputsType.&#60;Line&#62;" DataType="i=11">
    <DisplayName>RisingEdges</DisplayName>
    <Description>The number of changes from false to true since the server started.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalInputsType.&#60;Line&#62;</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObject NodeId="ns=1;s=DigitalInputsType.Alarms" BrowseName="1:Alarms" ParentNodeId="ns=1;s=DigitalInputsType">
    <DisplayName>Alarms</DisplayName>
    <Description>The off-normal alarms of the digital inputs, by line number.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalInputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AlarmGroupVariablesType</Reference>
    </References>
  </UAObject>
  <UAObjectType NodeId="ns=1;s=AcquisitionType" BrowseName="1:AcquisitionType">
    <DisplayName>AcquisitionType</DisplayName>
    <Description>The sampling of one card's analog inputs. A changed setting applies at once, restarts a running acquisition, and lasts until the server stops.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAMethod NodeId="ns=1;s=AcquisitionType.Start" BrowseName="1:Start" ParentNodeId="ns=1;s=AcquisitionType">
    <DisplayName>Start</DisplayName>
    <Description>Starts acquisition, unless it is already running.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAMethod NodeId="ns=1;s=AcquisitionType.Stop" BrowseName="1:Stop" ParentNodeId="ns=1;s=AcquisitionType">
    <DisplayName>Stop</DisplayName>
    <Description>Stops acquisition, and disarms a capture that waits for CN3 pin 12.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAMethod NodeId="ns=1;s=AcquisitionType.Restart" BrowseName="1:Restart" ParentNodeId="ns=1;s=AcquisitionType">
    <DisplayName>Restart</DisplayName>
    <Description>Starts a new acquisition run, even if acquisition is already running.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Running" BrowseName="1:Running" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Running</DisplayName>
    <Description>True while acquisition runs. Write true to start, or false to stop. Becomes false when the number of scans set in Scans is reached.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Running.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=AcquisitionType.Running" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.Running</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Stopped</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Running.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=AcquisitionType.Running" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.Running</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Running</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.RestartRequest" BrowseName="1:RestartRequest" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>RestartRequest</DisplayName>
    <Description>Write true to restart acquisition. Always reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.AutoScan" BrowseName="1:AutoScan" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>AutoScan</DisplayName>
    <Description>If true, the card samples inputs 0 to LastInput in turn. If false, it samples only LastInput.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.AutoScan.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=AcquisitionType.AutoScan" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.AutoScan</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>One input</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.AutoScan.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=AcquisitionType.AutoScan" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.AutoScan</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Scan</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.LastInput" BrowseName="1:LastInput" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>LastInput</DisplayName>
    <Description>The last input of the scan, or the only input if AutoScan is false. Inputs above 15 need external multiplexers.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Clock" BrowseName="1:Clock" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Clock</DisplayName>
    <Description>The clock that starts each A/D conversion: the card's timer (pacer), the server, or a falling edge on CN3 pin 16.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Clock.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=AcquisitionType.Clock" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.Clock</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>Pacer</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>Software</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>External</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Clock.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=AcquisitionType.Clock" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.Clock</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Transfer" BrowseName="1:Transfer" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Transfer</DisplayName>
    <Description>How the server reads samples from the card's buffer (FIFO).</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Transfer.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=AcquisitionType.Transfer" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.Transfer</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>Auto</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>Polling</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>Half-full polling</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>3</uax:Value><uax:DisplayName><uax:Text>End-of-conversion interrupt</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>4</uax:Value><uax:DisplayName><uax:Text>Half-full interrupt</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Transfer.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=AcquisitionType.Transfer" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.Transfer</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.ScanRateHz" BrowseName="1:ScanRateHz" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ScanRateHz</DisplayName>
    <Description>The requested sample rate of each input. This rate times the number of scanned inputs must not exceed 100,000.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.ScanRateHz.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AcquisitionType.ScanRateHz" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.ScanRateHz</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>0.001</uax:Low><uax:High>100000</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.ScanRateHz.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AcquisitionType.ScanRateHz" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.ScanRateHz</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>0.001</uax:Low><uax:High>100000</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.ScanRateHz.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AcquisitionType.ScanRateHz" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.ScanRateHz</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=888</uax:Identifier></uax:TypeId><uax:Body><uax:EUInformation><uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri><uax:UnitId>4740186</uax:UnitId><uax:DisplayName><uax:Text>Hz</uax:Text></uax:DisplayName><uax:Description><uax:Text>hertz</uax:Text></uax:Description></uax:EUInformation></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.ActualScanRateHz" BrowseName="1:ActualScanRateHz" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=11">
    <DisplayName>ActualScanRateHz</DisplayName>
    <Description>The actual sample rate of each input: calculated for the card's timer (pacer), and measured for the other clocks.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.ActualScanRateHz.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AcquisitionType.ActualScanRateHz" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.ActualScanRateHz</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>0</uax:Low><uax:High>100000</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.ActualScanRateHz.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AcquisitionType.ActualScanRateHz" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.ActualScanRateHz</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>0</uax:Low><uax:High>100000</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.ActualScanRateHz.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AcquisitionType.ActualScanRateHz" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AcquisitionType.ActualScanRateHz</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=888</uax:Identifier></uax:TypeId><uax:Body><uax:EUInformation><uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri><uax:UnitId>4740186</uax:UnitId><uax:DisplayName><uax:Text>Hz</uax:Text></uax:DisplayName><uax:Description><uax:Text>hertz</uax:Text></uax:Description></uax:EUInformation></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Scans" BrowseName="1:Scans" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Scans</DisplayName>
    <Description>Acquisition stops after this many scans (samples of each input). 0 means continuous.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.ScansDone" BrowseName="1:ScansDone" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=11">
    <DisplayName>ScansDone</DisplayName>
    <Description>The number of complete scans in this acquisition run.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.SamplesAcquired" BrowseName="1:SamplesAcquired" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=11">
    <DisplayName>SamplesAcquired</DisplayName>
    <Description>The samples received from all inputs since the server started.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.SamplesLost" BrowseName="1:SamplesLost" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=11">
    <DisplayName>SamplesLost</DisplayName>
    <Description>The samples lost in buffer overruns since the server started.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.Overruns" BrowseName="1:Overruns" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=11">
    <DisplayName>Overruns</DisplayName>
    <Description>How often samples were lost because the card's buffer was not read in time, since the server started.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AcquisitionType.LongestDrainGapMs" BrowseName="1:LongestDrainGapMs" ParentNodeId="ns=1;s=AcquisitionType" DataType="i=11">
    <DisplayName>LongestDrainGapMs</DisplayName>
    <Description>The longest time between two reads of the card's buffer (FIFO) since the server started. The buffer holds 1,024 samples, or 10.24 ms at full rate.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AcquisitionType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=AlarmGroupVariablesType" BrowseName="1:AlarmGroupVariablesType">
    <DisplayName>AlarmGroupVariablesType</DisplayName>
    <Description>A group of on/off alarms.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;s=AlarmGroupVariablesType.&#60;Alarm&#62;" BrowseName="1:&#60;Alarm&#62;" ParentNodeId="ns=1;s=AlarmGroupVariablesType">
    <DisplayName>&#60;Alarm&#62;</DisplayName>
    <Description>One alarm.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AlarmGroupVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=11508</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AlarmVariablesType</Reference>
    </References>
  </UAObject>
  <UAObjectType NodeId="ns=1;s=AlarmVariablesType" BrowseName="1:AlarmVariablesType">
    <DisplayName>AlarmVariablesType</DisplayName>
    <Description>An alarm as ordinary variables, for HMIs without events or methods. The child node Condition is the same alarm as an OPC UA Part 9 condition.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Active" BrowseName="1:Active" ParentNodeId="ns=1;s=AlarmVariablesType" DataType="i=1">
    <DisplayName>Active</DisplayName>
    <Description>True while the alarm is active. Uncertain while its input is Bad.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Active.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=AlarmVariablesType.Active" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AlarmVariablesType.Active</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Normal</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Active.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=AlarmVariablesType.Active" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AlarmVariablesType.Active</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Alarm</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Unacknowledged" BrowseName="1:Unacknowledged" ParentNodeId="ns=1;s=AlarmVariablesType" DataType="i=1">
    <DisplayName>Unacknowledged</DisplayName>
    <Description>True from when the alarm becomes active or more severe, until acknowledged.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Unacknowledged.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=AlarmVariablesType.Unacknowledged" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AlarmVariablesType.Unacknowledged</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Acknowledged</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Unacknowledged.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=AlarmVariablesType.Unacknowledged" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AlarmVariablesType.Unacknowledged</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Unacknowledged</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Acknowledge" BrowseName="1:Acknowledge" ParentNodeId="ns=1;s=AlarmVariablesType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Acknowledge</DisplayName>
    <Description>Write true to acknowledge the alarm. Always reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Acknowledge.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=AlarmVariablesType.Acknowledge" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AlarmVariablesType.Acknowledge</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Idle</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Acknowledge.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=AlarmVariablesType.Acknowledge" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AlarmVariablesType.Acknowledge</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Acknowledge</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Message" BrowseName="1:Message" ParentNodeId="ns=1;s=AlarmVariablesType" DataType="i=12">
    <DisplayName>Message</DisplayName>
    <Description>The message of the alarm's latest state change.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Comment" BrowseName="1:Comment" ParentNodeId="ns=1;s=AlarmVariablesType" DataType="i=12" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Comment</DisplayName>
    <Description>The alarm's latest comment. A write adds a comment.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Shelved" BrowseName="1:Shelved" ParentNodeId="ns=1;s=AlarmVariablesType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Shelved</DisplayName>
    <Description>Write true to shelve the alarm until it next clears, or false to unshelve it.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Shelved.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=AlarmVariablesType.Shelved" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AlarmVariablesType.Shelved</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Unshelved</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.Shelved.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=AlarmVariablesType.Shelved" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AlarmVariablesType.Shelved</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Shelved</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AlarmVariablesType.ShelveSeconds" BrowseName="1:ShelveSeconds" ParentNodeId="ns=1;s=AlarmVariablesType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ShelveSeconds</DisplayName>
    <Description>A write shelves the alarm for this many seconds, up to 86,400. Reads 0 once the shelving has ended.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=LevelAlarmVariablesType" BrowseName="1:LevelAlarmVariablesType">
    <DisplayName>LevelAlarmVariablesType</DisplayName>
    <Description>A level alarm as ordinary variables, with the limits that the settings give.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=AlarmVariablesType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.Level" BrowseName="1:Level" ParentNodeId="ns=1;s=LevelAlarmVariablesType" DataType="i=6">
    <DisplayName>Level</DisplayName>
    <Description>The alarm limit that is exceeded. Uncertain while the alarm's input is Bad.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=LevelAlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.Level.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=LevelAlarmVariablesType.Level" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.Level</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>-2</uax:Value><uax:DisplayName><uax:Text>LowLow</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>-1</uax:Value><uax:DisplayName><uax:Text>Low</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>Normal</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>High</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>HighHigh</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.Level.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=LevelAlarmVariablesType.Level" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.Level</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.LowLowLimit" BrowseName="1:LowLowLimit" ParentNodeId="ns=1;s=LevelAlarmVariablesType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>LowLowLimit</DisplayName>
    <Description>An alarm limit, in the signal's unit. A written value is kept until this limit or the unit is changed in the settings.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=LevelAlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.LowLowLimit.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=LevelAlarmVariablesType.LowLowLimit" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.LowLowLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.LowLowLimit.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=LevelAlarmVariablesType.LowLowLimit" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.LowLowLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.LowLowLimit.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=LevelAlarmVariablesType.LowLowLimit" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.LowLowLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.LowLimit" BrowseName="1:LowLimit" ParentNodeId="ns=1;s=LevelAlarmVariablesType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>LowLimit</DisplayName>
    <Description>An alarm limit, in the signal's unit. A written value is kept until this limit or the unit is changed in the settings.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=LevelAlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.LowLimit.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=LevelAlarmVariablesType.LowLimit" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.LowLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.LowLimit.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=LevelAlarmVariablesType.LowLimit" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.LowLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.LowLimit.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=LevelAlarmVariablesType.LowLimit" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.LowLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.HighLimit" BrowseName="1:HighLimit" ParentNodeId="ns=1;s=LevelAlarmVariablesType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>HighLimit</DisplayName>
    <Description>An alarm limit, in the signal's unit. A written value is kept until this limit or the unit is changed in the settings.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=LevelAlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.HighLimit.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=LevelAlarmVariablesType.HighLimit" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.HighLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.HighLimit.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=LevelAlarmVariablesType.HighLimit" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.HighLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.HighLimit.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=LevelAlarmVariablesType.HighLimit" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.HighLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.HighHighLimit" BrowseName="1:HighHighLimit" ParentNodeId="ns=1;s=LevelAlarmVariablesType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>HighHighLimit</DisplayName>
    <Description>An alarm limit, in the signal's unit. A written value is kept until this limit or the unit is changed in the settings.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=LevelAlarmVariablesType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.HighHighLimit.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=LevelAlarmVariablesType.HighHighLimit" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.HighHighLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.HighHighLimit.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=LevelAlarmVariablesType.HighHighLimit" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.HighHighLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=LevelAlarmVariablesType.HighHighLimit.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=LevelAlarmVariablesType.HighHighLimit" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=LevelAlarmVariablesType.HighHighLimit</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=CalibrationType" BrowseName="1:CalibrationType">
    <DisplayName>CalibrationType</DisplayName>
    <Description>When a card's trimmers were last checked, and with what result.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=CalibrationType.Result" BrowseName="1:Result" ParentNodeId="ns=1;s=CalibrationType" DataType="i=6">
    <DisplayName>Result</DisplayName>
    <Description>The result of the last calibration.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CalibrationType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CalibrationType.Result.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=CalibrationType.Result" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CalibrationType.Result</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>No record</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>Passed</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>Out of tolerance</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>3</uax:Value><uax:DisplayName><uax:Text>Incomplete</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>4</uax:Value><uax:DisplayName><uax:Text>Unreadable</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CalibrationType.Result.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=CalibrationType.Result" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CalibrationType.Result</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CalibrationType.Time" BrowseName="1:Time" ParentNodeId="ns=1;s=CalibrationType" DataType="i=13">
    <DisplayName>Time</DisplayName>
    <Description>The time at which the last calibration ended. Bad_WaitingForInitialData if there is no record.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CalibrationType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CalibrationType.TimeText" BrowseName="1:TimeText" ParentNodeId="ns=1;s=CalibrationType" DataType="i=12">
    <DisplayName>TimeText</DisplayName>
    <Description>Time as ISO 8601 text, for HMIs that cannot read a DateTime. Empty if there is no record.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CalibrationType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CalibrationType.Technician" BrowseName="1:Technician" ParentNodeId="ns=1;s=CalibrationType" DataType="i=12">
    <DisplayName>Technician</DisplayName>
    <Description>Who did the last calibration, if a name was given.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CalibrationType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CalibrationType.Report" BrowseName="1:Report" ParentNodeId="ns=1;s=CalibrationType" DataType="i=12">
    <DisplayName>Report</DisplayName>
    <Description>The as-found and as-left errors of the last calibration, one line for each trimmer.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CalibrationType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=CaptureType" BrowseName="1:CaptureType">
    <DisplayName>CaptureType</DisplayName>
    <Description>Records a set number of scans around a trigger, with the same inputs, rate and gain as acquisition. Changing a setting while the capture is armed restarts the capture.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAMethod NodeId="ns=1;s=CaptureType.Arm" BrowseName="1:Arm" ParentNodeId="ns=1;s=CaptureType">
    <DisplayName>Arm</DisplayName>
    <Description>Arms the capture, which then waits for a trigger.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAMethod NodeId="ns=1;s=CaptureType.Disarm" BrowseName="1:Disarm" ParentNodeId="ns=1;s=CaptureType">
    <DisplayName>Disarm</DisplayName>
    <Description>Stops waiting for a trigger, and discards an unfinished capture.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=CaptureType.Armed" BrowseName="1:Armed" ParentNodeId="ns=1;s=CaptureType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Armed</DisplayName>
    <Description>Write true to arm the capture, or false to disarm it. Becomes false after a capture, unless Rearm is true.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Armed.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=CaptureType.Armed" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Armed</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Disarmed</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Armed.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=CaptureType.Armed" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Armed</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Armed</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Ready" BrowseName="1:Ready" ParentNodeId="ns=1;s=CaptureType" DataType="i=1">
    <DisplayName>Ready</DisplayName>
    <Description>True when the capture can accept a trigger: it is armed, and has collected its pre-trigger scans.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Ready.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=CaptureType.Ready" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Ready</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Not ready</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Ready.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=CaptureType.Ready" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Ready</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Ready</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.TriggerNow" BrowseName="1:TriggerNow" ParentNodeId="ns=1;s=CaptureType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>TriggerNow</DisplayName>
    <Description>Write true to force a trigger. Mode must be Input level, and Ready must be true. Always reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Mode" BrowseName="1:Mode" ParentNodeId="ns=1;s=CaptureType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Mode</DisplayName>
    <Description>The trigger source: a falling edge on CN3 pin 12, or an analog input that crosses Level. Post-trigger mode samples nothing until the edge.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Mode.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=CaptureType.Mode" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Mode</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>Pre-trigger pin</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>Post-trigger pin</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>Input level</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Mode.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=CaptureType.Mode" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Mode</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.ScansBefore" BrowseName="1:ScansBefore" ParentNodeId="ns=1;s=CaptureType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ScansBefore</DisplayName>
    <Description>The number of scans to keep from before the trigger. Not used in post-trigger mode.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.ScansAfter" BrowseName="1:ScansAfter" ParentNodeId="ns=1;s=CaptureType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ScansAfter</DisplayName>
    <Description>The number of scans to record from the trigger onwards.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Rearm" BrowseName="1:Rearm" ParentNodeId="ns=1;s=CaptureType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Rearm</DisplayName>
    <Description>If true, the trigger is armed again after each capture.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Rearm.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=CaptureType.Rearm" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Rearm</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Single</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Rearm.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=CaptureType.Rearm" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Rearm</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Re-arming</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Input" BrowseName="1:Input" ParentNodeId="ns=1;s=CaptureType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Input</DisplayName>
    <Description>The number of the analog input for the level trigger.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Level" BrowseName="1:Level" ParentNodeId="ns=1;s=CaptureType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Level</DisplayName>
    <Description>The trigger level, in volts at the input's pin.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Level.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=CaptureType.Level" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Level</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>-10</uax:Low><uax:High>10</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Level.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=CaptureType.Level" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Level</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>-10</uax:Low><uax:High>10</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Level.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=CaptureType.Level" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Level</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=888</uax:Identifier></uax:TypeId><uax:Body><uax:EUInformation><uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri><uax:UnitId>5655636</uax:UnitId><uax:DisplayName><uax:Text>V</uax:Text></uax:DisplayName><uax:Description><uax:Text>volt</uax:Text></uax:Description></uax:EUInformation></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.ScaledLevel" BrowseName="1:ScaledLevel" ParentNodeId="ns=1;s=CaptureType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ScaledLevel</DisplayName>
    <Description>The trigger level in the input's engineering units. Writing ScaledLevel updates Level, and the reverse.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.ScaledLevel.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=CaptureType.ScaledLevel" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.ScaledLevel</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.ScaledLevel.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=CaptureType.ScaledLevel" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.ScaledLevel</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.ScaledLevel.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=CaptureType.ScaledLevel" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.ScaledLevel</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.LevelIsScaled" BrowseName="1:LevelIsScaled" ParentNodeId="ns=1;s=CaptureType" DataType="i=1">
    <DisplayName>LevelIsScaled</DisplayName>
    <Description>True if the trigger level was last set as ScaledLevel, false if as Level. That variable keeps its value when the scale changes, and Edge refers to it.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.LevelIsScaled.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=CaptureType.LevelIsScaled" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.LevelIsScaled</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Volts at the pin</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.LevelIsScaled.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=CaptureType.LevelIsScaled" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.LevelIsScaled</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Input's unit</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Edge" BrowseName="1:Edge" ParentNodeId="ns=1;s=CaptureType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Edge</DisplayName>
    <Description>The direction in which the input must cross the trigger level.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Edge.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=CaptureType.Edge" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Edge</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>Rising</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>Falling</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Edge.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=CaptureType.Edge" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Edge</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Hysteresis" BrowseName="1:Hysteresis" ParentNodeId="ns=1;s=CaptureType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Hysteresis</DisplayName>
    <Description>How far the input must be from the trigger level before a crossing counts. This prevents triggers from noise.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Hysteresis.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=CaptureType.Hysteresis" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Hysteresis</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>0</uax:Low><uax:High>20</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Hysteresis.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=CaptureType.Hysteresis" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Hysteresis</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>0</uax:Low><uax:High>20</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Hysteresis.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=CaptureType.Hysteresis" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.Hysteresis</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=888</uax:Identifier></uax:TypeId><uax:Body><uax:EUInformation><uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri><uax:UnitId>5655636</uax:UnitId><uax:DisplayName><uax:Text>V</uax:Text></uax:DisplayName><uax:Description><uax:Text>volt</uax:Text></uax:Description></uax:EUInformation></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.HoldOffMs" BrowseName="1:HoldOffMs" ParentNodeId="ns=1;s=CaptureType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>HoldOffMs</DisplayName>
    <Description>The minimum time between two level triggers.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.HoldOffMs.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=CaptureType.HoldOffMs" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.HoldOffMs</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>0</uax:Low><uax:High>86400000</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.HoldOffMs.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=CaptureType.HoldOffMs" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.HoldOffMs</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>0</uax:Low><uax:High>86400000</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.HoldOffMs.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=CaptureType.HoldOffMs" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.HoldOffMs</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=888</uax:Identifier></uax:TypeId><uax:Body><uax:EUInformation><uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri><uax:UnitId>4403766</uax:UnitId><uax:DisplayName><uax:Text>ms</uax:Text></uax:DisplayName><uax:Description><uax:Text>millisecond</uax:Text></uax:Description></uax:EUInformation></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Count" BrowseName="1:Count" ParentNodeId="ns=1;s=CaptureType" DataType="i=6">
    <DisplayName>Count</DisplayName>
    <Description>The number of captures finished since the server started. Updated after the waveforms.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.Number" BrowseName="1:Number" ParentNodeId="ns=1;s=CaptureType" DataType="i=11">
    <DisplayName>Number</DisplayName>
    <Description>The last capture's permanent number, as used by `pci9111 export`. The value is timestamped at the trigger, and has history.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.TriggerTime" BrowseName="1:TriggerTime" ParentNodeId="ns=1;s=CaptureType" DataType="i=13">
    <DisplayName>TriggerTime</DisplayName>
    <Description>The trigger time of the last capture: the timestamp of its first sample at or after the trigger.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.TriggerTimeText" BrowseName="1:TriggerTimeText" ParentNodeId="ns=1;s=CaptureType" DataType="i=12">
    <DisplayName>TriggerTimeText</DisplayName>
    <Description>TriggerTime as ISO 8601 text, for HMIs that cannot read a DateTime.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.&#60;Waveform&#62;" BrowseName="1:&#60;Waveform&#62;" ParentNodeId="ns=1;s=CaptureType" DataType="i=10" ValueRank="1" ArrayDimensions="0">
    <DisplayName>&#60;Waveform&#62;</DisplayName>
    <Description>One input's samples in the last capture, timestamped at the first sample. History returns every stored capture.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CaptureType</Reference>
      <Reference ReferenceType="HasModellingRule">i=11508</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.&#60;Waveform&#62;.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=CaptureType.&#60;Waveform&#62;" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.&#60;Waveform&#62;</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.&#60;Waveform&#62;.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=CaptureType.&#60;Waveform&#62;" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.&#60;Waveform&#62;</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureType.&#60;Waveform&#62;.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=CaptureType.&#60;Waveform&#62;" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureType.&#60;Waveform&#62;</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=CountersType" BrowseName="1:CountersType">
    <DisplayName>CountersType</DisplayName>
    <Description>The three counters of an 8254 timer chip.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;s=CountersType.&#60;Counter&#62;" BrowseName="1:&#60;Counter&#62;" ParentNodeId="ns=1;s=CountersType">
    <DisplayName>&#60;Counter&#62;</DisplayName>
    <Description>One 16-bit counter.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CountersType</Reference>
      <Reference ReferenceType="HasModellingRule">i=11508</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=CounterType</Reference>
    </References>
  </UAObject>
  <UAObjectType NodeId="ns=1;s=CounterType" BrowseName="1:CounterType">
    <DisplayName>CounterType</DisplayName>
    <Description>A counter of the 8254 timer chip. It cannot be changed while acquisition or a capture uses it.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAMethod NodeId="ns=1;s=CounterType.Program" BrowseName="1:Program" ParentNodeId="ns=1;s=CounterType">
    <DisplayName>Program</DisplayName>
    <Description>Programs the counter and starts it.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=CounterType.Program.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=CounterType.Program" DataType="i=296" ValueRank="1" ArrayDimensions="0">
    <DisplayName>InputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Program</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Mode</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The 8254 mode, 0 to 5.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Reload</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The count to start from: up to 65535, or 9999 in BCD. 0 means 65536, or 10000 in BCD.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Bcd</uax:Name><uax:DataType><uax:Identifier>i=1</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>True to count in four decimal digits.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=CounterType.Start" BrowseName="1:Start" ParentNodeId="ns=1;s=CounterType">
    <DisplayName>Start</DisplayName>
    <Description>Starts the counter from its reload value.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAMethod NodeId="ns=1;s=CounterType.Stop" BrowseName="1:Stop" ParentNodeId="ns=1;s=CounterType">
    <DisplayName>Stop</DisplayName>
    <Description>Halts the counter.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAMethod NodeId="ns=1;s=CounterType.Read" BrowseName="1:Read" ParentNodeId="ns=1;s=CounterType">
    <DisplayName>Read</DisplayName>
    <Description>Reads the count and the status together, by the chip's read-back command.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=CounterType.Read.OutputArguments" BrowseName="OutputArguments" ParentNodeId="ns=1;s=CounterType.Read" DataType="i=296" ValueRank="1" ArrayDimensions="0">
    <DisplayName>OutputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Read</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Count</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The count.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Output</uax:Name><uax:DataType><uax:Identifier>i=1</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The level of the counter's OUT pin.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Loaded</uax:Name><uax:DataType><uax:Identifier>i=1</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>True once the counter has loaded its reload value.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=CounterType.Latch" BrowseName="1:Latch" ParentNodeId="ns=1;s=CounterType">
    <DisplayName>Latch</DisplayName>
    <Description>Reads the count, by the chip's latch command.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=CounterType.Latch.OutputArguments" BrowseName="OutputArguments" ParentNodeId="ns=1;s=CounterType.Latch" DataType="i=296" ValueRank="1" ArrayDimensions="0">
    <DisplayName>OutputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Latch</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Count</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The count.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Mode" BrowseName="1:Mode" ParentNodeId="ns=1;s=CounterType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Mode</DisplayName>
    <Description>The counter's 8254 mode. A write programs and starts the counter.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Mode.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=CounterType.Mode" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Mode</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>Terminal count</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>One-shot</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>Rate generator</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>3</uax:Value><uax:DisplayName><uax:Text>Square wave</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>4</uax:Value><uax:DisplayName><uax:Text>Software strobe</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>5</uax:Value><uax:DisplayName><uax:Text>Hardware strobe</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Mode.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=CounterType.Mode" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Mode</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Reload" BrowseName="1:Reload" ParentNodeId="ns=1;s=CounterType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Reload</DisplayName>
    <Description>The count to start from. 0 means 65536, or 10000 in BCD. A write programs and starts the counter.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Bcd" BrowseName="1:Bcd" ParentNodeId="ns=1;s=CounterType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Bcd</DisplayName>
    <Description>If true, the counter counts in four decimal digits (BCD). Reload and Count are never BCD-coded.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Bcd.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=CounterType.Bcd" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Bcd</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Binary</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Bcd.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=CounterType.Bcd" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Bcd</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>BCD</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Running" BrowseName="1:Running" ParentNodeId="ns=1;s=CounterType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Running</DisplayName>
    <Description>Write true to start the counter, or false to stop it.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Running.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=CounterType.Running" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Running</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Stopped</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Running.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=CounterType.Running" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Running</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Running</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Held" BrowseName="1:Held" ParentNodeId="ns=1;s=CounterType" DataType="i=1">
    <DisplayName>Held</DisplayName>
    <Description>True while acquisition or a capture uses the counter, which then cannot be changed.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Held.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=CounterType.Held" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Held</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Free</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Held.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=CounterType.Held" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Held</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Held</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Count" BrowseName="1:Count" ParentNodeId="ns=1;s=CounterType" DataType="i=6">
    <DisplayName>Count</DisplayName>
    <Description>The count, read four times a second. The value is stale until Loaded is true.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Output" BrowseName="1:Output" ParentNodeId="ns=1;s=CounterType" DataType="i=1">
    <DisplayName>Output</DisplayName>
    <Description>The level of the counter's OUT pin.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Output.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=CounterType.Output" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Output</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Low</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Output.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=CounterType.Output" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Output</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>High</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Loaded" BrowseName="1:Loaded" ParentNodeId="ns=1;s=CounterType" DataType="i=1">
    <DisplayName>Loaded</DisplayName>
    <Description>True once the counter has loaded its reload value. Loading takes one pulse of the counter's clock.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=CounterType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Loaded.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=CounterType.Loaded" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Loaded</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Waiting</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CounterType.Loaded.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=CounterType.Loaded" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CounterType.Loaded</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Loaded</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=PlantEventType" BrowseName="1:PlantEventType">
    <DisplayName>PlantEventType</DisplayName>
    <Description>Something that happened to a card or to the server.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=2041</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=OverrunEventType" BrowseName="1:OverrunEventType">
    <DisplayName>OverrunEventType</DisplayName>
    <Description>Samples were lost because the card's buffer was not read in time.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=OverrunEventType.SamplesLost" BrowseName="1:SamplesLost" ParentNodeId="ns=1;s=OverrunEventType" DataType="i=11">
    <DisplayName>SamplesLost</DisplayName>
    <Description>The number of samples lost.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=OverrunEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=ClockStepEventType" BrowseName="1:ClockStepEventType">
    <DisplayName>ClockStepEventType</DisplayName>
    <Description>The system clock jumped, and the samples' timestamps jumped with it.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=ClockStepEventType.StepSeconds" BrowseName="1:StepSeconds" ParentNodeId="ns=1;s=ClockStepEventType" DataType="i=11">
    <DisplayName>StepSeconds</DisplayName>
    <Description>The size of the jump; negative if backwards.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=ClockStepEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=CardFailureEventType" BrowseName="1:CardFailureEventType">
    <DisplayName>CardFailureEventType</DisplayName>
    <Description>A card stopped answering.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=CardRecoveryEventType" BrowseName="1:CardRecoveryEventType">
    <DisplayName>CardRecoveryEventType</DisplayName>
    <Description>A card is back online and has been set up again.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=ExternalEdgeEventType" BrowseName="1:ExternalEdgeEventType">
    <DisplayName>ExternalEdgeEventType</DisplayName>
    <Description>The external trigger pin, CN3 pin 16, had a falling edge.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=ExternalEdgeEventType.Edges" BrowseName="1:Edges" ParentNodeId="ns=1;s=ExternalEdgeEventType" DataType="i=11">
    <DisplayName>Edges</DisplayName>
    <Description>The number of edges that this event reports.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=ExternalEdgeEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=CaptureEventType" BrowseName="1:CaptureEventType">
    <DisplayName>CaptureEventType</DisplayName>
    <Description>A capture has finished. The event's time is the trigger time.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=CaptureEventType.CaptureNumber" BrowseName="1:CaptureNumber" ParentNodeId="ns=1;s=CaptureEventType" DataType="i=11">
    <DisplayName>CaptureNumber</DisplayName>
    <Description>The value of Capture.Count after this capture.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=CaptureEventType.Number" BrowseName="1:Number" ParentNodeId="ns=1;s=CaptureEventType" DataType="i=11">
    <DisplayName>Number</DisplayName>
    <Description>The capture's permanent number, as in Capture.Number. Null if a disk fault prevented numbering.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=CaptureEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=WatchdogEventType" BrowseName="1:WatchdogEventType">
    <DisplayName>WatchdogEventType</DisplayName>
    <Description>The heartbeat stopped, so the watchdog tripped and applied the outputs' watchdog settings.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=StorageEventType" BrowseName="1:StorageEventType">
    <DisplayName>StorageEventType</DisplayName>
    <Description>The history database failed, recovered, or set damaged data aside.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=CertificateEventType" BrowseName="1:CertificateEventType">
    <DisplayName>CertificateEventType</DisplayName>
    <Description>The server's certificate has expired or will expire soon.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=SettingsChangeEventType" BrowseName="1:SettingsChangeEventType">
    <DisplayName>SettingsChangeEventType</DisplayName>
    <Description>The settings were changed, by a reload or while the server was stopped. A long list of changes is split into several events with the same time.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=SettingsChangeEventType.User" BrowseName="1:User" ParentNodeId="ns=1;s=SettingsChangeEventType" DataType="i=12">
    <DisplayName>User</DisplayName>
    <Description>Who requested the reload; empty at a server start.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=SettingsChangeEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SettingsChangeEventType.Origin" BrowseName="1:Origin" ParentNodeId="ns=1;s=SettingsChangeEventType" DataType="i=12">
    <DisplayName>Origin</DisplayName>
    <Description>How the reload was requested, or `start`.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=SettingsChangeEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SettingsChangeEventType.Settings" BrowseName="1:Settings" ParentNodeId="ns=1;s=SettingsChangeEventType" DataType="i=12" ValueRank="1" ArrayDimensions="0">
    <DisplayName>Settings</DisplayName>
    <Description>The name of each changed setting or moved tag.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=SettingsChangeEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SettingsChangeEventType.OldValues" BrowseName="1:OldValues" ParentNodeId="ns=1;s=SettingsChangeEventType" DataType="i=12" ValueRank="1" ArrayDimensions="0">
    <DisplayName>OldValues</DisplayName>
    <Description>The old value of each setting.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=SettingsChangeEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SettingsChangeEventType.NewValues" BrowseName="1:NewValues" ParentNodeId="ns=1;s=SettingsChangeEventType" DataType="i=12" ValueRank="1" ArrayDimensions="0">
    <DisplayName>NewValues</DisplayName>
    <Description>The new value of each setting.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=SettingsChangeEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=BatchEventType" BrowseName="1:BatchEventType">
    <DisplayName>BatchEventType</DisplayName>
    <Description>A batch started, ended or received a note.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=BatchEventType.Number" BrowseName="1:Number" ParentNodeId="ns=1;s=BatchEventType" DataType="i=6">
    <DisplayName>Number</DisplayName>
    <Description>The batch's number.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=BatchEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchEventType.Name" BrowseName="1:Name" ParentNodeId="ns=1;s=BatchEventType" DataType="i=12">
    <DisplayName>Name</DisplayName>
    <Description>The batch's name.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=BatchEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchEventType.Note" BrowseName="1:Note" ParentNodeId="ns=1;s=BatchEventType" DataType="i=12">
    <DisplayName>Note</DisplayName>
    <Description>The batch's note.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=BatchEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchEventType.User" BrowseName="1:User" ParentNodeId="ns=1;s=BatchEventType" DataType="i=12">
    <DisplayName>User</DisplayName>
    <Description>Who made this change.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=BatchEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchEventType.StartedBy" BrowseName="1:StartedBy" ParentNodeId="ns=1;s=BatchEventType" DataType="i=12">
    <DisplayName>StartedBy</DisplayName>
    <Description>Who started the batch.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=BatchEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchEventType.StartTime" BrowseName="1:StartTime" ParentNodeId="ns=1;s=BatchEventType" DataType="i=13">
    <DisplayName>StartTime</DisplayName>
    <Description>When the batch started.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=BatchEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=BatchEventType.EndTime" BrowseName="1:EndTime" ParentNodeId="ns=1;s=BatchEventType" DataType="i=13">
    <DisplayName>EndTime</DisplayName>
    <Description>When the batch ended; null while it runs.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=BatchEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=InterruptsType" BrowseName="1:InterruptsType">
    <DisplayName>InterruptsType</DisplayName>
    <Description>Interrupt sources and status flags, read four times a second.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int1Source" BrowseName="1:Int1Source" ParentNodeId="ns=1;s=InterruptsType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Int1Source</DisplayName>
    <Description>The source of interrupt INT1. Set automatically, and locked, while acquisition transfers samples by interrupt.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int1Source.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=InterruptsType.Int1Source" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Int1Source</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>End of conversion</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>FIFO half full</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int1Source.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=InterruptsType.Int1Source" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Int1Source</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int2Source" BrowseName="1:Int2Source" ParentNodeId="ns=1;s=InterruptsType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Int2Source</DisplayName>
    <Description>The source of interrupt INT2. Locked to the external pin while EdgeEvents is true.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int2Source.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=InterruptsType.Int2Source" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Int2Source</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>Pacer</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>External pin</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>End of pre-trigger count</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int2Source.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=InterruptsType.Int2Source" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Int2Source</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int1Active" BrowseName="1:Int1Active" ParentNodeId="ns=1;s=InterruptsType" DataType="i=1">
    <DisplayName>Int1Active</DisplayName>
    <Description>True if INT1 has been raised since it was last cleared.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int1Active.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=InterruptsType.Int1Active" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Int1Active</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Clear</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int1Active.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=InterruptsType.Int1Active" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Int1Active</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Raised</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int2Active" BrowseName="1:Int2Active" ParentNodeId="ns=1;s=InterruptsType" DataType="i=1">
    <DisplayName>Int2Active</DisplayName>
    <Description>True if INT2 has been raised since it was last cleared.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int2Active.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=InterruptsType.Int2Active" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Int2Active</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Clear</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Int2Active.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=InterruptsType.Int2Active" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Int2Active</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Raised</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=InterruptsType.Clear" BrowseName="1:Clear" ParentNodeId="ns=1;s=InterruptsType">
    <DisplayName>Clear</DisplayName>
    <Description>Clears both interrupts. The card cannot clear them separately.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=InterruptsType.ClearRequest" BrowseName="1:ClearRequest" ParentNodeId="ns=1;s=InterruptsType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ClearRequest</DisplayName>
    <Description>Write true to clear both interrupts. Always reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.EdgeEvents" BrowseName="1:EdgeEvents" ParentNodeId="ns=1;s=InterruptsType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>EdgeEvents</DisplayName>
    <Description>If true, a falling edge on the external pin, CN3 pin 16, raises an event.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.EdgeEvents.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=InterruptsType.EdgeEvents" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.EdgeEvents</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Off</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.EdgeEvents.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=InterruptsType.EdgeEvents" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.EdgeEvents</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>On</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Edges" BrowseName="1:Edges" ParentNodeId="ns=1;s=InterruptsType" DataType="i=11">
    <DisplayName>Edges</DisplayName>
    <Description>The falling edges counted on CN3 pin 16 while EdgeEvents was true. Several edges between two polls count as one.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.TriggerEvent" BrowseName="1:TriggerEvent" ParentNodeId="ns=1;s=InterruptsType" DataType="i=1">
    <DisplayName>TriggerEvent</DisplayName>
    <Description>The card's TRGEVENT flag: true once the current capture has been triggered on CN3 pin 12.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.TriggerEvent.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=InterruptsType.TriggerEvent" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.TriggerEvent</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Waiting</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.TriggerEvent.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=InterruptsType.TriggerEvent" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.TriggerEvent</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Triggered</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.ScanPosition" BrowseName="1:ScanPosition" ParentNodeId="ns=1;s=InterruptsType" DataType="i=6">
    <DisplayName>ScanPosition</DisplayName>
    <Description>The analog input that the card's scan currently selects. 0 if the card is not scanning.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Fifo" BrowseName="1:Fifo" ParentNodeId="ns=1;s=InterruptsType" DataType="i=6">
    <DisplayName>Fifo</DisplayName>
    <Description>How full the card's sample buffer (FIFO) is.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=InterruptsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Fifo.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=InterruptsType.Fifo" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Fifo</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>0</uax:Value><uax:DisplayName><uax:Text>Empty</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>Some data</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>Half full</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>3</uax:Value><uax:DisplayName><uax:Text>Full</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=InterruptsType.Fifo.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=InterruptsType.Fifo" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=InterruptsType.Fifo</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=KafkaStatusType" BrowseName="1:KafkaStatusType">
    <DisplayName>KafkaStatusType</DisplayName>
    <Description>The state of forwarding to Kafka.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=KafkaStatusType.Connected" BrowseName="1:Connected" ParentNodeId="ns=1;s=KafkaStatusType" DataType="i=1">
    <DisplayName>Connected</DisplayName>
    <Description>True if the Kafka brokers accepted the last request.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=KafkaStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=KafkaStatusType.Connected.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=KafkaStatusType.Connected" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=KafkaStatusType.Connected</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Held up</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=KafkaStatusType.Connected.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=KafkaStatusType.Connected" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=KafkaStatusType.Connected</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Forwarding</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=KafkaStatusType.Problem" BrowseName="1:Problem" ParentNodeId="ns=1;s=KafkaStatusType" DataType="i=12">
    <DisplayName>Problem</DisplayName>
    <Description>The reason why forwarding to Kafka is failing. Empty while forwarding works.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=KafkaStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=KafkaStatusType.LagSeconds" BrowseName="1:LagSeconds" ParentNodeId="ns=1;s=KafkaStatusType" DataType="i=11">
    <DisplayName>LagSeconds</DisplayName>
    <Description>The age of the oldest data that is being sent to Kafka. 0 when forwarding has caught up.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=KafkaStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=KafkaStatusType.RecordsSent" BrowseName="1:RecordsSent" ParentNodeId="ns=1;s=KafkaStatusType" DataType="i=11">
    <DisplayName>RecordsSent</DisplayName>
    <Description>The records that the Kafka brokers have accepted since the server started.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=KafkaStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=AnalogOutputType" BrowseName="1:AnalogOutputType">
    <DisplayName>AnalogOutputType</DisplayName>
    <Description>A 12-bit D/A converter. The card cannot read its output back, so the variables show what was written.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Value" BrowseName="1:Value" ParentNodeId="ns=1;s=AnalogOutputType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Value</DisplayName>
    <Description>The analog output, in volts or in the unit of its scale. Reads back the written value, rounded to the D/A converter's resolution.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogOutputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Value.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AnalogOutputType.Value" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.Value</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Value.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AnalogOutputType.Value" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.Value</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Value.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AnalogOutputType.Value" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.Value</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Code" BrowseName="1:Code" ParentNodeId="ns=1;s=AnalogOutputType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Code</DisplayName>
    <Description>The analog output as a raw D/A count, from 0 to 4095.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogOutputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Target" BrowseName="1:Target" ParentNodeId="ns=1;s=AnalogOutputType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Target</DisplayName>
    <Description>Write a value to ramp the analog output to it, at RampRate. Reads the present output while no ramp is running.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogOutputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Target.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AnalogOutputType.Target" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.Target</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Target.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AnalogOutputType.Target" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.Target</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Target.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AnalogOutputType.Target" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.Target</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.RampRate" BrowseName="1:RampRate" ParentNodeId="ns=1;s=AnalogOutputType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>RampRate</DisplayName>
    <Description>How fast the analog output ramps to Target, in the output's unit per second. With 0, the output steps at once.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogOutputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.RampRate.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=AnalogOutputType.RampRate" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.RampRate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.RampRate.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=AnalogOutputType.RampRate" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.RampRate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.RampRate.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=AnalogOutputType.RampRate" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.RampRate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Ramping" BrowseName="1:Ramping" ParentNodeId="ns=1;s=AnalogOutputType" DataType="i=1">
    <DisplayName>Ramping</DisplayName>
    <Description>True while the analog output is ramping to Target.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogOutputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Ramping.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=AnalogOutputType.Ramping" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.Ramping</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Steady</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=AnalogOutputType.Ramping.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=AnalogOutputType.Ramping" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=AnalogOutputType.Ramping</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Ramping</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=DigitalOutputsType" BrowseName="1:DigitalOutputsType">
    <DisplayName>DigitalOutputsType</DisplayName>
    <Description>Digital outputs. The card cannot read them back, so the variables show what was written.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.Word" BrowseName="1:Word" ParentNodeId="ns=1;s=DigitalOutputsType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Word</DisplayName>
    <Description>All lines of the port as one number, with line 0 in bit 0. A write sets every line.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=DigitalOutputsType.WriteMasked" BrowseName="1:WriteMasked" ParentNodeId="ns=1;s=DigitalOutputsType">
    <DisplayName>WriteMasked</DisplayName>
    <Description>Sets the lines selected by Mask in one step. The other lines do not change.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.WriteMasked.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=DigitalOutputsType.WriteMasked" DataType="i=296" ValueRank="1" ArrayDimensions="0">
    <DisplayName>InputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=DigitalOutputsType.WriteMasked</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Word</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The new states, with line 0 in bit 0.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Mask</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The lines to change, with line 0 in bit 0.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.SetBits" BrowseName="1:SetBits" ParentNodeId="ns=1;s=DigitalOutputsType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>SetBits</DisplayName>
    <Description>Write a bit mask to turn those lines on. Always reads 0.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.ClearBits" BrowseName="1:ClearBits" ParentNodeId="ns=1;s=DigitalOutputsType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ClearBits</DisplayName>
    <Description>Write a bit mask to turn those lines off. Always reads 0.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=DigitalOutputsType.Pulse" BrowseName="1:Pulse" ParentNodeId="ns=1;s=DigitalOutputsType">
    <DisplayName>Pulse</DisplayName>
    <Description>Turns lines on now, and off after a time. A write to a line during its pulse cancels the timed switch-off.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.Pulse.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=DigitalOutputsType.Pulse" DataType="i=296" ValueRank="1" ArrayDimensions="0">
    <DisplayName>InputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=DigitalOutputsType.Pulse</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Mask</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The lines to pulse, with line 0 in bit 0.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Milliseconds</uax:Name><uax:DataType><uax:Identifier>i=11</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>How long the lines stay on: 1 to 3,600,000.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.PulseBits" BrowseName="1:PulseBits" ParentNodeId="ns=1;s=DigitalOutputsType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>PulseBits</DisplayName>
    <Description>Write a bit mask to turn those lines on for PulseMs. Always reads 0.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.PulseMs" BrowseName="1:PulseMs" ParentNodeId="ns=1;s=DigitalOutputsType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>PulseMs</DisplayName>
    <Description>The length of the pulses that PulseBits starts.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.PulseMs.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=DigitalOutputsType.PulseMs" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=DigitalOutputsType.PulseMs</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>1</uax:Low><uax:High>3600000</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.PulseMs.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=DigitalOutputsType.PulseMs" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=DigitalOutputsType.PulseMs</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId><uax:Body><uax:Range><uax:Low>1</uax:Low><uax:High>3600000</uax:High></uax:Range></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.PulseMs.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=DigitalOutputsType.PulseMs" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=DigitalOutputsType.PulseMs</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=888</uax:Identifier></uax:TypeId><uax:Body><uax:EUInformation><uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri><uax:UnitId>4403766</uax:UnitId><uax:DisplayName><uax:Text>ms</uax:Text></uax:DisplayName><uax:Description><uax:Text>millisecond</uax:Text></uax:Description></uax:EUInformation></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.&#60;Line&#62;" BrowseName="1:&#60;Line&#62;" ParentNodeId="ns=1;s=DigitalOutputsType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>&#60;Line&#62;</DisplayName>
    <Description>One digital output. True is a high pin, unless the settings invert the line.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=11508</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.&#60;Line&#62;.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=DigitalOutputsType.&#60;Line&#62;" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=DigitalOutputsType.&#60;Line&#62;</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Off</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=DigitalOutputsType.&#60;Line&#62;.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=DigitalOutputsType.&#60;Line&#62;" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=DigitalOutputsType.&#60;Line&#62;</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>On</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=ExtendedOutputsType" BrowseName="1:ExtendedOutputsType">
    <DisplayName>ExtendedOutputsType</DisplayName>
    <Description>Four lines that are inputs, outputs, or the address of external multiplexers.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=ExtendedOutputsType.Mode" BrowseName="1:Mode" ParentNodeId="ns=1;s=ExtendedOutputsType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Mode</DisplayName>
    <Description>The function of the EDO pins. The lines can be written only in Output mode, and cannot be read in Channel number mode, which addresses multiplexers.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=ExtendedOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=11238</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=ExtendedOutputsType.Mode.EnumValues" BrowseName="EnumValues" ParentNodeId="ns=1;s=ExtendedOutputsType.Mode" DataType="i=7594" ValueRank="1" ArrayDimensions="0">
    <DisplayName>EnumValues</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=ExtendedOutputsType.Mode</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>1</uax:Value><uax:DisplayName><uax:Text>Input</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>2</uax:Value><uax:DisplayName><uax:Text>Output</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId><uax:Body><uax:EnumValueType><uax:Value>3</uax:Value><uax:DisplayName><uax:Text>Channel number</uax:Text></uax:DisplayName></uax:EnumValueType></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=ExtendedOutputsType.Mode.ValueAsText" BrowseName="ValueAsText" ParentNodeId="ns=1;s=ExtendedOutputsType.Mode" DataType="i=21">
    <DisplayName>ValueAsText</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=ExtendedOutputsType.Mode</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=ExtendedOutputsType.Word" BrowseName="1:Word" ParentNodeId="ns=1;s=ExtendedOutputsType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Word</DisplayName>
    <Description>All lines of the port as one number, with line 0 in bit 0. A write sets every line.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=ExtendedOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=ExtendedOutputsType.&#60;Line&#62;" BrowseName="1:&#60;Line&#62;" ParentNodeId="ns=1;s=ExtendedOutputsType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>&#60;Line&#62;</DisplayName>
    <Description>One EDO line. True is a high pin, unless the settings invert the line.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=ExtendedOutputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=11508</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=ExtendedOutputsType.&#60;Line&#62;.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=ExtendedOutputsType.&#60;Line&#62;" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=ExtendedOutputsType.&#60;Line&#62;</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Off</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=ExtendedOutputsType.&#60;Line&#62;.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=ExtendedOutputsType.&#60;Line&#62;" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=ExtendedOutputsType.&#60;Line&#62;</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>On</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=WatchdogType" BrowseName="1:WatchdogType">
    <DisplayName>WatchdogType</DisplayName>
    <Description>A timer that a client must keep resetting with heartbeats. It runs in the server, in the thread that drives the card.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=WatchdogType.TimeoutMs" BrowseName="1:TimeoutMs" ParentNodeId="ns=1;s=WatchdogType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>TimeoutMs</DisplayName>
    <Description>The watchdog trips if no heartbeat arrives for this time. 0 turns the watchdog off. A write also ends a trip.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=WatchdogType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=WatchdogType.Feed" BrowseName="1:Feed" ParentNodeId="ns=1;s=WatchdogType">
    <DisplayName>Feed</DisplayName>
    <Description>Sends a heartbeat, which restarts the watchdog's timer.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=WatchdogType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=WatchdogType.Heartbeat" BrowseName="1:Heartbeat" ParentNodeId="ns=1;s=WatchdogType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Heartbeat</DisplayName>
    <Description>Write any value to restart the watchdog's timer.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=WatchdogType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=WatchdogType.Tripped" BrowseName="1:Tripped" ParentNodeId="ns=1;s=WatchdogType" DataType="i=1">
    <DisplayName>Tripped</DisplayName>
    <Description>True from a watchdog timeout until the next heartbeat or write to `TimeoutMs`. Meanwhile, writes to outputs are refused, except to turn off lines of a port whose watchdog setting is `hold`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=WatchdogType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=WatchdogType.Tripped.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=WatchdogType.Tripped" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=WatchdogType.Tripped</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Normal</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=WatchdogType.Tripped.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=WatchdogType.Tripped" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=WatchdogType.Tripped</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Tripped</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=SimulatorType" BrowseName="1:SimulatorType">
    <DisplayName>SimulatorType</DisplayName>
    <Description>The pins and faults of a simulated card, for use as a test bench.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;s=SimulatorType.AI" BrowseName="1:AI" ParentNodeId="ns=1;s=SimulatorType">
    <DisplayName>AI</DisplayName>
    <Description>The analog input pins.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=SimulatedInputsType</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;s=SimulatorType.DI" BrowseName="1:DI" ParentNodeId="ns=1;s=SimulatorType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>DI</DisplayName>
    <Description>The levels on the 16 DI pins, with line 0 in bit 0.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.EDI" BrowseName="1:EDI" ParentNodeId="ns=1;s=SimulatorType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>EDI</DisplayName>
    <Description>The levels on the 4 EDI pins, with line 0 in bit 0.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.EDOInput" BrowseName="1:EDOInput" ParentNodeId="ns=1;s=SimulatorType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>EDOInput</DisplayName>
    <Description>The levels applied to the 4 EDO pins from outside while they are inputs.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.AO" BrowseName="1:AO" ParentNodeId="ns=1;s=SimulatorType" DataType="i=11">
    <DisplayName>AO</DisplayName>
    <Description>The voltage at the simulated analog output pin.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.AO.Changes" BrowseName="1:Changes" ParentNodeId="ns=1;s=SimulatorType.AO" DataType="i=11">
    <DisplayName>Changes</DisplayName>
    <Description>How often a write has changed the pin's voltage.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType.AO</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.DO" BrowseName="1:DO" ParentNodeId="ns=1;s=SimulatorType" DataType="i=6">
    <DisplayName>DO</DisplayName>
    <Description>The levels on the 16 DO pins.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.DO.Changes" BrowseName="1:Changes" ParentNodeId="ns=1;s=SimulatorType.DO" DataType="i=11">
    <DisplayName>Changes</DisplayName>
    <Description>How often a write has changed any of the port's pins.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType.DO</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.EDO" BrowseName="1:EDO" ParentNodeId="ns=1;s=SimulatorType" DataType="i=6">
    <DisplayName>EDO</DisplayName>
    <Description>The levels on the 4 EDO pins, as inputs or as outputs.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.EDO.Changes" BrowseName="1:Changes" ParentNodeId="ns=1;s=SimulatorType.EDO" DataType="i=11">
    <DisplayName>Changes</DisplayName>
    <Description>How often a write has changed any of the port's pins.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType.EDO</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Trigger" BrowseName="1:Trigger" ParentNodeId="ns=1;s=SimulatorType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Trigger</DisplayName>
    <Description>Write true to pulse CN3 pin 12, the pre- and post-trigger input. Always reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.ExternalEdge" BrowseName="1:ExternalEdge" ParentNodeId="ns=1;s=SimulatorType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ExternalEdge</DisplayName>
    <Description>Write true to pulse CN3 pin 16, the external clock input. Always reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.ExternalClockHz" BrowseName="1:ExternalClockHz" ParentNodeId="ns=1;s=SimulatorType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ExternalClockHz</DisplayName>
    <Description>The frequency of a simulated clock on CN3 pin 16, up to 100,000 Hz. 0 turns the clock off.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Overrun" BrowseName="1:Overrun" ParentNodeId="ns=1;s=SimulatorType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Overrun</DisplayName>
    <Description>Write true to simulate one buffer (FIFO) overrun, at the next conversion. Always reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Unplugged" BrowseName="1:Unplugged" ParentNodeId="ns=1;s=SimulatorType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Unplugged</DisplayName>
    <Description>Write true to take the simulated card off the bus. Write false to bring it back in its power-on state.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2373</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Unplugged.FalseState" BrowseName="FalseState" ParentNodeId="ns=1;s=SimulatorType.Unplugged" DataType="i=21">
    <DisplayName>FalseState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=SimulatorType.Unplugged</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Plugged in</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Unplugged.TrueState" BrowseName="TrueState" ParentNodeId="ns=1;s=SimulatorType.Unplugged" DataType="i=21">
    <DisplayName>TrueState</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=SimulatorType.Unplugged</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:LocalizedText><uax:Text>Unplugged</uax:Text></uax:LocalizedText></Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Misuse" BrowseName="1:Misuse" ParentNodeId="ns=1;s=SimulatorType" DataType="i=11">
    <DisplayName>Misuse</DisplayName>
    <Description>How often the server's driver has accessed the simulated card incorrectly. Any value but 0 is a bug in the server.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Misuse.Kinds" BrowseName="1:Kinds" ParentNodeId="ns=1;s=SimulatorType.Misuse" DataType="i=12">
    <DisplayName>Kinds</DisplayName>
    <Description>The kinds of incorrect access, with a count for each.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType.Misuse</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=SimulatedInputsType" BrowseName="1:SimulatedInputsType">
    <DisplayName>SimulatedInputsType</DisplayName>
    <Description>The analog input pins of a simulated card.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=SimulatedInputsType.&#60;Input&#62;" BrowseName="1:&#60;Input&#62;" ParentNodeId="ns=1;s=SimulatedInputsType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>&#60;Input&#62;</DisplayName>
    <Description>Write a voltage to force the input pin. Write NaN to return to the simulated signal.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatedInputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=11508</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=TagType" BrowseName="1:TagType">
    <DisplayName>TagType</DisplayName>
    <Description>The optional child nodes of a tag.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;s=TagType.Alarm" BrowseName="1:Alarm" ParentNodeId="ns=1;s=TagType">
    <DisplayName>Alarm</DisplayName>
    <Description>The alarm on this tag's value.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=TagType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AlarmVariablesType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=TagType.SensorAlarm" BrowseName="1:SensorAlarm" ParentNodeId="ns=1;s=TagType">
    <DisplayName>SensorAlarm</DisplayName>
    <Description>Active while a sensor behind this tag has failed, so that the alarm limits cannot be checked.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=TagType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AlarmVariablesType</Reference>
    </References>
  </UAObject>
  <UAObject NodeId="ns=1;s=TagType.Alarms" BrowseName="1:Alarms" ParentNodeId="ns=1;s=TagType">
    <DisplayName>Alarms</DisplayName>
    <Description>Further alarms, by name.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=TagType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=AlarmGroupVariablesType</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;s=TagType.Reset" BrowseName="1:Reset" ParentNodeId="ns=1;s=TagType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Reset</DisplayName>
    <Description>Write true to release a latched interlock, or to set a total to 0. Always reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=TagType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=TagType.Cause" BrowseName="1:Cause" ParentNodeId="ns=1;s=TagType" DataType="i=12">
    <DisplayName>Cause</DisplayName>
    <Description>The reason why the interlock tripped. Empty while it is not tripped.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=TagType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=TagType.MissedSeconds" BrowseName="1:MissedSeconds" ParentNodeId="ns=1;s=TagType" DataType="i=11">
    <DisplayName>MissedSeconds</DisplayName>
    <Description>The time that is missing from this total since its last reset. Updated when counting resumes after an interruption.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=TagType</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17570</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=TagType.MissedSeconds.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=TagType.MissedSeconds" DataType="i=884">
    <DisplayName>EURange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=TagType.MissedSeconds</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=TagType.MissedSeconds.InstrumentRange" BrowseName="InstrumentRange" ParentNodeId="ns=1;s=TagType.MissedSeconds" DataType="i=884">
    <DisplayName>InstrumentRange</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=TagType.MissedSeconds</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=TagType.MissedSeconds.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=TagType.MissedSeconds" DataType="i=887">
    <DisplayName>EngineeringUnits</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=TagType.MissedSeconds</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=888</uax:Identifier></uax:TypeId><uax:Body><uax:EUInformation><uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri><uax:UnitId>5457219</uax:UnitId><uax:DisplayName><uax:Text>s</uax:Text></uax:DisplayName><uax:Description><uax:Text>second</uax:Text></uax:Description></uax:EUInformation></uax:Body></uax:ExtensionObject></Value>
  </UAVariable>
</UANodeSet>
