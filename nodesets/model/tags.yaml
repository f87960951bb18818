TagType:
  description: The optional child nodes of a tag.
  members:
    Alarm:
      object: AlarmVariablesType
      optional: true
      description: The alarm on this tag's value.
    SensorAlarm:
      object: AlarmVariablesType
      optional: true
      description: >-
        Active while a sensor behind this tag has failed, so that the alarm limits cannot be
        checked.
    Alarms:
      object: AlarmGroupVariablesType
      optional: true
      description: Further alarms, by name.
    Reset:
      variable: Boolean
      write: true
      optional: true
      description: >-
        Write true to release a latched interlock, or to set a total to 0. Always reads false.
    Cause:
      variable: String
      optional: true
      description: The reason why the interlock tripped. Empty while it is not tripped.
    MissedSeconds:
      analog: Double
      unit: s
      optional: true
      description: >-
        The time that is missing from this total since its last reset. Updated when counting resumes
        after an interruption.
