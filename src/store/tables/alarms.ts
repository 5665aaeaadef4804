export const alarmTables = `
  -- One row for each occurrence, as it stood after its latest step.
  CREATE TABLE alarms (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    priority TEXT NOT NULL,
    raised_ms INTEGER NOT NULL,
    cleared_ms INTEGER,
    -- Whether people were ever told of it.
    told INTEGER NOT NULL,
    -- Its texts in lower case: SQLite itself folds only ASCII.
    words TEXT NOT NULL,
    json TEXT NOT NULL
  );
  CREATE INDEX alarms_by_time ON alarms (raised_ms);
  CREATE INDEX alarms_by_subject ON alarms (subject, raised_ms);

  CREATE TABLE alarm_steps (
    number INTEGER PRIMARY KEY,
    alarm TEXT NOT NULL,
    time_ms INTEGER NOT NULL,
    action TEXT NOT NULL,
    priority TEXT NOT NULL,
    message TEXT NOT NULL,
    actor TEXT,
    comment TEXT
  );
  CREATE INDEX alarm_steps_by_alarm ON alarm_steps (alarm);

  -- Events on their way through the flow. They are saved with the alarm, and leave when the
  -- outbox has them, so that a power cut in between loses nothing.
  CREATE TABLE alarm_handover (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    json TEXT NOT NULL
  );
`;
