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
    <Description>What this server adds below the standard Server object.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;s=ServerAdditionsType.History" BrowseName="1:History" ParentNodeId="ns=1;s=ServerAdditionsType">
    <DisplayName>History</DisplayName>
    <Description>The state of the history store.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=ServerAdditionsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">ns=1;s=HistoryStatusType</Reference>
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
  <UAObjectType NodeId="ns=1;s=HistoryStatusType" BrowseName="1:HistoryStatusType">
    <DisplayName>HistoryStatusType</DisplayName>
    <Description>The state of the history store.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.DiskBytes" BrowseName="1:DiskBytes" ParentNodeId="ns=1;s=HistoryStatusType" DataType="i=11">
    <DisplayName>DiskBytes</DisplayName>
    <Description>Bytes that the history takes on disk.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=HistoryStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.OldestTime" BrowseName="1:OldestTime" ParentNodeId="ns=1;s=HistoryStatusType" DataType="i=13">
    <DisplayName>OldestTime</DisplayName>
    <Description>The time of the oldest sample still stored.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=HistoryStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.OldestTimeText" BrowseName="1:OldestTimeText" ParentNodeId="ns=1;s=HistoryStatusType" DataType="i=12">
    <DisplayName>OldestTimeText</DisplayName>
    <Description>OldestTime in ISO 8601, for HMIs that cannot read a DateTime.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=HistoryStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=HistoryStatusType.Recording" BrowseName="1:Recording" ParentNodeId="ns=1;s=HistoryStatusType" DataType="i=1">
    <DisplayName>Recording</DisplayName>
    <Description>False while the disk is full or failing. Live values and outputs still work.</Description>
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
    <Description>The gain of every input. Changing it restarts acquisition; ranges follow.</Description>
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
    <Description>Takes one reading of an input. While acquisition runs, it gives the input's next sample, and refuses an input outside the scan.</Description>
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
    <Value><uax:ListOfExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Value</uax:Name><uax:DataType><uax:Identifier>i=11</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The reading in the input's engineering units.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Code</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The converter's code.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject><uax:ExtensionObject><uax:TypeId><uax:Identifier>i=297</uax:Identifier></uax:TypeId><uax:Body><uax:Argument><uax:Name>Quality</uax:Name><uax:DataType><uax:Identifier>i=6</uax:Identifier></uax:DataType><uax:ValueRank>-1</uax:ValueRank><uax:ArrayDimensions></uax:ArrayDimensions><uax:Description><uax:Text>The reading's status code: 0 unless it is clipped or its sensor has failed.</uax:Text></uax:Description></uax:Argument></uax:Body></uax:ExtensionObject></uax:ListOfExtensionObject></Value>
  </UAVariable>
  <UAObject NodeId="ns=1;s=AnalogInputsType.SingleReading" BrowseName="1:SingleReading" ParentNodeId="ns=1;s=AnalogInputsType">
    <DisplayName>SingleReading</DisplayName>
    <Description>ReadInput as plain variables.</Description>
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
    <Description>Writing an input's number takes one reading of it.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SingleReadingType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SingleReadingType.Value" BrowseName="1:Value" ParentNodeId="ns=1;s=SingleReadingType" DataType="i=11">
    <DisplayName>Value</DisplayName>
    <Description>The last single reading, in that input's engineering units.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SingleReadingType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SingleReadingType.Code" BrowseName="1:Code" ParentNodeId="ns=1;s=SingleReadingType" DataType="i=6">
    <DisplayName>Code</DisplayName>
    <Description>The converter's code for the last single reading.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SingleReadingType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=AnalogInputType" BrowseName="1:AnalogInputType">
    <DisplayName>AnalogInputType</DisplayName>
    <Description>One analog input, as a calm value and as every sample.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=AnalogInputType.Value" BrowseName="1:Value" ParentNodeId="ns=1;s=AnalogInputType" DataType="i=11">
    <DisplayName>Value</DisplayName>
    <Description>The mean over the live interval, stamped with the time of its first sample. The tag for screens and historians.</Description>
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
    <Description>The lowest sample of the live interval.</Description>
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
    <Description>The highest sample of the live interval.</Description>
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
    <Description>The root mean square over the live interval.</Description>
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
    <Description>Every sample, in history and to a subscriber that asks for sampling interval 0 and a large queue.</Description>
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
    <Description>The samples of the live interval, stamped with the time of the first.</Description>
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
    <Description>The converter's latest code: 16 bits on an HR, 12 on a DG.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=AnalogInputType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=DigitalInputsType" BrowseName="1:DigitalInputsType">
    <DisplayName>DigitalInputsType</DisplayName>
    <Description>A port of digital inputs.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=DigitalInputsType.Word" BrowseName="1:Word" ParentNodeId="ns=1;s=DigitalInputsType" DataType="i=6">
    <DisplayName>Word</DisplayName>
    <Description>All lines of the port, with line 0 in bit 0.</Description>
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
    <Description>How often the line has turned on since the server started.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=DigitalInputsType.&#60;Line&#62;</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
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
    <Description>Samples were lost because the card was not drained in time.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=OverrunEventType.SamplesLost" BrowseName="1:SamplesLost" ParentNodeId="ns=1;s=OverrunEventType" DataType="i=11">
    <DisplayName>SamplesLost</DisplayName>
    <Description>How many conversions were missed.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=OverrunEventType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=ClockStepEventType" BrowseName="1:ClockStepEventType">
    <DisplayName>ClockStepEventType</DisplayName>
    <Description>The system clock stepped, and the samples' timestamps followed.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=ClockStepEventType.StepSeconds" BrowseName="1:StepSeconds" ParentNodeId="ns=1;s=ClockStepEventType" DataType="i=11">
    <DisplayName>StepSeconds</DisplayName>
    <Description>The size of the step; negative if backwards.</Description>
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
    <Description>A card is back and has been set up again.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=ExternalEdgeEventType" BrowseName="1:ExternalEdgeEventType">
    <DisplayName>ExternalEdgeEventType</DisplayName>
    <Description>A falling edge on the external trigger pin, CN3 pin 16.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=CaptureEventType" BrowseName="1:CaptureEventType">
    <DisplayName>CaptureEventType</DisplayName>
    <Description>A capture has finished.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=WatchdogEventType" BrowseName="1:WatchdogEventType">
    <DisplayName>WatchdogEventType</DisplayName>
    <Description>The heartbeat stopped, and the outputs took their safe values.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=StorageEventType" BrowseName="1:StorageEventType">
    <DisplayName>StorageEventType</DisplayName>
    <Description>The history store failed, recovered, or set damaged data aside.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=CertificateEventType" BrowseName="1:CertificateEventType">
    <DisplayName>CertificateEventType</DisplayName>
    <Description>The server's certificate has expired or soon will.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;s=PlantEventType</Reference>
    </References>
  </UAObjectType>
  <UAObjectType NodeId="ns=1;s=KafkaStatusType" BrowseName="1:KafkaStatusType">
    <DisplayName>KafkaStatusType</DisplayName>
    <Description>The state of forwarding to Kafka.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=KafkaStatusType.Connected" BrowseName="1:Connected" ParentNodeId="ns=1;s=KafkaStatusType" DataType="i=1">
    <DisplayName>Connected</DisplayName>
    <Description>Whether the brokers took the last request.</Description>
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
    <Description>Why forwarding is held up; empty while it is not.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=KafkaStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=KafkaStatusType.LagSeconds" BrowseName="1:LagSeconds" ParentNodeId="ns=1;s=KafkaStatusType" DataType="i=11">
    <DisplayName>LagSeconds</DisplayName>
    <Description>The age of the oldest entry in the batch that is being sent; 0 when caught up.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=KafkaStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=KafkaStatusType.RecordsSent" BrowseName="1:RecordsSent" ParentNodeId="ns=1;s=KafkaStatusType" DataType="i=11">
    <DisplayName>RecordsSent</DisplayName>
    <Description>Records that the brokers have taken since the server started.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=KafkaStatusType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=SimulatorType" BrowseName="1:SimulatorType">
    <DisplayName>SimulatorType</DisplayName>
    <Description>The outside of a simulated card, as a test bench would reach it.</Description>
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
    <Description>The levels on the 4 EDI pins.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.EDOInput" BrowseName="1:EDOInput" ParentNodeId="ns=1;s=SimulatorType" DataType="i=6" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>EDOInput</DisplayName>
    <Description>The levels that reach the 4 EDO pins from outside while they are inputs.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.AO" BrowseName="1:AO" ParentNodeId="ns=1;s=SimulatorType" DataType="i=11">
    <DisplayName>AO</DisplayName>
    <Description>Volts at the D/A pin, as a meter would see them.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.AO.Changes" BrowseName="1:Changes" ParentNodeId="ns=1;s=SimulatorType.AO" DataType="i=11">
    <DisplayName>Changes</DisplayName>
    <Description>How often a write has moved the pin.</Description>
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
    <Description>How often a write has moved any of the pins.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType.DO</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.EDO" BrowseName="1:EDO" ParentNodeId="ns=1;s=SimulatorType" DataType="i=6">
    <DisplayName>EDO</DisplayName>
    <Description>The levels on the 4 EDO pins, whoever drives them.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.EDO.Changes" BrowseName="1:Changes" ParentNodeId="ns=1;s=SimulatorType.EDO" DataType="i=11">
    <DisplayName>Changes</DisplayName>
    <Description>How often a write has moved any of the pins.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType.EDO</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Trigger" BrowseName="1:Trigger" ParentNodeId="ns=1;s=SimulatorType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Trigger</DisplayName>
    <Description>Writing true pulses CN3 pin 12, the pre- and post-trigger. It reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.ExternalEdge" BrowseName="1:ExternalEdge" ParentNodeId="ns=1;s=SimulatorType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ExternalEdge</DisplayName>
    <Description>Writing true pulses CN3 pin 16, the external clock. It reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.ExternalClockHz" BrowseName="1:ExternalClockHz" ParentNodeId="ns=1;s=SimulatorType" DataType="i=11" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>ExternalClockHz</DisplayName>
    <Description>A steady clock on CN3 pin 16, up to 100,000 Hz. 0 leaves the pin quiet.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Overrun" BrowseName="1:Overrun" ParentNodeId="ns=1;s=SimulatorType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Overrun</DisplayName>
    <Description>Writing true overflows the FIFO once, at the next conversion. It reads false.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Unplugged" BrowseName="1:Unplugged" ParentNodeId="ns=1;s=SimulatorType" DataType="i=1" AccessLevel="3" UserAccessLevel="3">
    <DisplayName>Unplugged</DisplayName>
    <Description>Takes the card off the bus. It comes back as at power-on.</Description>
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
    <Description>How often the driver has broken the card's rules. Anything but 0 is a bug.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatorType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=SimulatorType.Misuse.Kinds" BrowseName="1:Kinds" ParentNodeId="ns=1;s=SimulatorType.Misuse" DataType="i=12">
    <DisplayName>Kinds</DisplayName>
    <Description>Which rules, and how often each.</Description>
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
    <Description>Holds the pin at this voltage. NaN returns it to its signal.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=SimulatedInputsType</Reference>
      <Reference ReferenceType="HasModellingRule">i=11508</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2365</Reference>
    </References>
  </UAVariable>
</UANodeSet>
