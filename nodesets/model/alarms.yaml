CardType:
  members:
    Alarms:
      object: AlarmGroupVariablesType
      description: The alarms about the card itself.

ServerAdditionsType:
  members:
    Alarms:
      object: AlarmGroupVariablesType
      description: The alarms about the server itself.

AlarmGroupVariablesType:
  description: Alarms without levels.
  members:
    <Alarm>:
      object: AlarmVariablesType
      description: One alarm.

AnalogInputType:
  members:
    Alarm:
      object: LevelAlarmVariablesType
      optional: true
      description: The input's level alarm, if its settings give limits.
    SensorAlarm:
      object: AlarmVariablesType
      optional: true
      description: Active while a failed sensor leaves the level alarm with nothing to judge.

DigitalInputsType:
  members:
    Alarms:
      object: AlarmGroupVariablesType
      optional: true
      description: The off-normal alarms, by the number of their line.

AlarmVariablesType:
  description: >-
    An alarm as plain variables, for clients that know no events or methods. Its Part 9 condition
    stands beside them, as Condition.
  members:
    Active:
      states: [Normal, Alarm]
      description: Whether the alarm is active. Uncertain while its input is Bad.
    Unacknowledged:
      states: [Acknowledged, Unacknowledged]
      description: True from when the alarm trips or gets worse until it is acknowledged.
    Acknowledge:
      states: [Idle, Acknowledge]
      write: true
      description: Writing true acknowledges the alarm. It always reads false.
    Message:
      variable: String
      description: The text of the alarm's latest change of state.
    Comment:
      variable: String
      write: true
      description: The latest comment. Writing adds one.
    Shelved:
      states: [Unshelved, Shelved]
      write: true
      description: Writing true shelves the alarm until it next clears; false unshelves it.
    ShelveSeconds:
      variable: Double
      write: true
      description: Writing shelves the alarm for that long, up to 86,400. It is 0 when that is over.

LevelAlarmVariablesType:
  base: AlarmVariablesType
  description: A level alarm as plain variables, with the limits that its settings give.
  members:
    Level:
      choices: { -2: LowLow, -1: Low, 0: Normal, 1: High, 2: HighHigh }
      description: The limit that is exceeded. Uncertain while the input is Bad.
    LowLowLimit: &limit
      analog: Double
      write: true
      optional: true
      description: A limit. What is written is kept until the limits in the settings are changed.
    LowLimit: *limit
    HighLimit: *limit
    HighHighLimit: *limit
