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
      description: Whether the brokers took the last request.
    Problem:
      variable: String
      description: Why forwarding is held up; empty while it is not.
    LagSeconds:
      variable: Double
      description: The age of the oldest entry in the batch that is being sent; 0 when caught up.
    RecordsSent:
      variable: Double
      description: Records that the brokers have taken since the server started.
