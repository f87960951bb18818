CardType:
  members:
    Calibration:
      object: CalibrationType
      description: The newest record that `pci9111 calibrate` had made when the server started.

CalibrationType:
  description: When a card's trimmers were last checked, and with what result.
  members:
    Result:
      choices: { 0: No record, 1: Passed, 2: Out of tolerance, 3: Incomplete, 4: Unreadable }
      description: How the last calibration ended.
    Time:
      variable: DateTime
      description: When it ended. Bad_WaitingForInitialData while there is no record.
    TimeText:
      variable: String
      description: Time in ISO 8601, for HMIs that cannot read a DateTime. Empty with no record.
    Technician:
      variable: String
      description: Who did it, if a name was given.
    Report:
      variable: String
      description: Each trimmer's error as found and as left, a line each.
