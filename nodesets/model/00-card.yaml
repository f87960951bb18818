CardType:
  base: DeviceType
  description: An ADLINK PCI-9111DG or PCI-9111HR, real or simulated.

ServerAdditionsType:
  description: The nodes that this server adds below the standard Server object.
  members:
    History:
      object: HistoryStatusType
      description: The state of the history database.
    Batch:
      object: BatchType
      description: The current batch or test run.

BatchType:
  description: The current batch or test run. Earlier batches are kept in event history.
  members:
    Name:
      variable: String
      write: true
      description: >-
        The name of the current batch. Writing a new name ends that batch and starts another.
        Writing an empty name only ends the batch.
    Note:
      variable: String
      write: true
      description: >-
        A note on the current batch. If no batch is running, the note is kept for the next batch.
    Number:
      variable: Int32
      description: >-
        The number of the current batch, or 0 if no batch is running. Numbering continues across
        restarts.
    StartTime:
      variable: DateTime
      description: The time at which the current batch started.
    StartTimeText:
      variable: String
      description: StartTime as ISO 8601 text, for HMIs that cannot read a DateTime.

HistoryStatusType:
  description: The state of the history database.
  members:
    DiskBytes:
      variable: Double
      description: The disk space that history uses, in bytes.
    OldestTime:
      variable: DateTime
      description: The timestamp of the oldest sample in history.
    OldestTimeText:
      variable: String
      description: OldestTime as ISO 8601 text, for HMIs that cannot read a DateTime.
    Recording:
      states: [Failing, Recording]
      description: >-
        False while history cannot be written, as on a full or failing disk. Live values and outputs
        still work.
