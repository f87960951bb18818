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
  description: A group of on/off alarms.
  members:
    <Alarm>:
      object: AlarmVariablesType
      description: One alarm.

AnalogInputType:
  members:
    Alarm:
      object: LevelAlarmVariablesType
      optional: true
      description: The input's level alarm. Exists only if the settings give alarm limits.
    SensorAlarm:
      object: AlarmVariablesType
      optional: true
      description: >-
        Active while the input's sensor has failed, so that the alarm limits cannot be checked.

DigitalInputsType:
  members:
    Alarms:
      object: AlarmGroupVariablesType
      optional: true
      description: The off-normal alarms of the digital inputs, by line number.

AlarmVariablesType:
  description: >-
    An alarm as ordinary variables, for HMIs without events or methods. The child node Condition is
    the same alarm as an OPC UA Part 9 condition.
  members:
    Active:
      states: [Normal, Alarm]
      description: True while the alarm is active. Uncertain while its input is Bad.
    Unacknowledged:
      states: [Acknowledged, Unacknowledged]
      description: True from when the alarm becomes active or more severe, until acknowledged.
    Acknowledge:
      states: [Idle, Acknowledge]
      write: true
      description: Write true to acknowledge the alarm. Always reads false.
    Message:
      variable: String
      description: The message of the alarm's latest state change.
    Comment:
      variable: String
      write: true
      description: The alarm's latest comment. A write adds a comment.
    Shelved:
      states: [Unshelved, Shelved]
      write: true
      description: Write true to shelve the alarm until it next clears, or false to unshelve it.
    ShelveSeconds:
      variable: Double
      write: true
      description: >-
        A write shelves the alarm for this many seconds, up to 86,400. Reads 0 once the shelving
        has ended.

LevelAlarmVariablesType:
  base: AlarmVariablesType
  description: A level alarm as ordinary variables, with the limits that the settings give.
  members:
    Level:
      choices: { -2: LowLow, -1: Low, 0: Normal, 1: High, 2: HighHigh }
      description: The alarm limit that is exceeded. Uncertain while the alarm's input is Bad.
    LowLowLimit: &limit
      analog: Double
      write: true
      optional: true
      description: >-
        An alarm limit, in the signal's unit. A written value is kept until this limit or the unit
        is changed in the settings.
    LowLimit: *limit
    HighLimit: *limit
    HighHighLimit: *limit
