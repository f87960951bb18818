PlantEventType:
  base: BaseEventType
  description: Something that happened to a card or to the server.

OverrunEventType:
  base: PlantEventType
  description: Samples were lost because the card's buffer was not read in time.
  members:
    SamplesLost: { property: Double, description: The number of samples lost. }

ClockStepEventType:
  base: PlantEventType
  description: The system clock jumped, and the samples' timestamps jumped with it.
  members:
    StepSeconds: { property: Double, description: The size of the jump; negative if backwards. }

CardFailureEventType:
  base: PlantEventType
  description: A card stopped answering.

CardRecoveryEventType:
  base: PlantEventType
  description: A card is back online and has been set up again.

ExternalEdgeEventType:
  base: PlantEventType
  description: The external trigger pin, CN3 pin 16, had a falling edge.
  members:
    Edges: { property: Double, description: The number of edges that this event reports. }

CaptureEventType:
  base: PlantEventType
  description: A capture has finished. The event's time is the trigger time.
  members:
    CaptureNumber: { property: Double, description: The value of Capture.Count after this capture. }
    Number:
      property: Double
      description: >-
        The capture's permanent number, as in Capture.Number. Null if a disk fault prevented
        numbering.

WatchdogEventType:
  base: PlantEventType
  description: >-
    The heartbeat stopped, so the watchdog tripped and applied the outputs' watchdog settings.

StorageEventType:
  base: PlantEventType
  description: The history database failed, recovered, or set damaged data aside.

CertificateEventType:
  base: PlantEventType
  description: The server's certificate has expired or will expire soon.

SettingsChangeEventType:
  base: PlantEventType
  description: >-
    The settings were changed, by a reload or while the server was stopped. A long list of changes
    is split into several events with the same time.
  members:
    User: { property: String, description: Who requested the reload; empty at a server start. }
    Origin: { property: String, description: "How the reload was requested, or `start`." }
    Settings:
      { property: "String[]", description: "The name of each changed setting or moved tag." }
    OldValues: { property: "String[]", description: The old value of each setting. }
    NewValues: { property: "String[]", description: The new value of each setting. }

BatchEventType:
  base: PlantEventType
  description: A batch started, ended or received a note.
  members:
    Number: { property: Int32, description: The batch's number. }
    Name: { property: String, description: The batch's name. }
    Note: { property: String, description: The batch's note. }
    User: { property: String, description: Who made this change. }
    StartedBy: { property: String, description: Who started the batch. }
    StartTime: { property: DateTime, description: When the batch started. }
    EndTime: { property: DateTime, description: When the batch ended; null while it runs. }
