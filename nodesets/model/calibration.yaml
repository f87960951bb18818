CardType:
  members:
    Calibration:
      object: CalibrationType
      description: >-
        The card's latest calibration record from `pci9111 calibrate`, read when the server started.

CalibrationType:
  description: When a card's trimmers were last checked, and with what result.
  members:
    Result:
      choices: { 0: No record, 1: Passed, 2: Out of tolerance, 3: Incomplete, 4: Unreadable }
      description: The result of the last calibration.
    Time:
      variable: DateTime
      description: >-
        The time at which the last calibration ended. Bad_WaitingForInitialData if there is no
        record.
    TimeText:
      variable: String
      description: >-
        Time as ISO 8601 text, for HMIs that cannot read a DateTime. Empty if there is no record.
    Technician:
      variable: String
      description: Who did the last calibration, if a name was given.
    Report:
      variable: String
      description: >-
        The as-found and as-left errors of the last calibration, one line for each trimmer.
