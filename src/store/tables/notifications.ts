export const notificationTables = `
  -- The outbox and the delivery log: one row for each event or message, and channel.
  CREATE TABLE deliveries (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    channel TEXT NOT NULL,
    event TEXT NOT NULL,
    alarm TEXT,
    subject TEXT NOT NULL,
    queued_ms INTEGER NOT NULL,
    state TEXT NOT NULL,
    attempts INTEGER NOT NULL,
    last_attempt_ms INTEGER,
    error TEXT,
    -- Shared by the rows that go out as one message.
    message_id TEXT,
    -- What is to be sent. It is dropped when the row is no longer pending.
    json TEXT,
    UNIQUE (id, channel)
  );
  CREATE INDEX deliveries_pending ON deliveries (number) WHERE state = 'pending';
  CREATE INDEX deliveries_by_alarm ON deliveries (alarm);
`;
