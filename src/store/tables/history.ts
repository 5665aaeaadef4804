// Records are keyed by time first, so that a new interval is appended to a few pages instead of
// touching one page per circuit. That spares the SD card.
export const historyTables = `
  CREATE TABLE history_circuits (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    application TEXT NOT NULL
  );

  CREATE TABLE history (
    time_ms INTEGER NOT NULL,
    circuit INTEGER NOT NULL,
    record BLOB NOT NULL,
    PRIMARY KEY (time_ms, circuit)
  ) WITHOUT ROWID;

  CREATE TABLE history_hourly (
    time_ms INTEGER NOT NULL,
    circuit INTEGER NOT NULL,
    record BLOB NOT NULL,
    PRIMARY KEY (time_ms, circuit)
  ) WITHOUT ROWID;

  -- Hours whose interval records have not been summed up into history_hourly yet.
  CREATE TABLE history_open_hours (time_ms INTEGER PRIMARY KEY);

  -- What InfluxDB still has to get: the history rows at time_ms when point is null, else an event.
  CREATE TABLE influx_queue (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time_ms INTEGER NOT NULL,
    point TEXT
  );
`;
