ServerAdditionsType:
  members:
    Kafka:
      object: KafkaStatusType
      optional: true
      description: The state of forwarding to Kafka.

KafkaStatusType:
  description: The state of forwarding to Kafka.
  members:
    Connected:
      states: [Held up, Forwarding]
      description: True if the Kafka brokers accepted the last request.
    Problem:
      variable: String
      description: The reason why forwarding to Kafka is failing. Empty while forwarding works.
    LagSeconds:
      variable: Double
      description: >-
        The age of the oldest data that is being sent to Kafka. 0 when forwarding has caught up.
    RecordsSent:
      variable: Double
      description: The records that the Kafka brokers have accepted since the server started.
