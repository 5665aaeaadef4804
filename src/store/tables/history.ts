export const historyTables = `
  CREATE TABLE history_circuits (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    application TEXT NOT NULL
  );

  -- Keyed by time first, so that an interval is appended to a few pages instead of touching one
  -- page per circuit. That spares the SD card.
  CREATE TABLE history (
    time_ms INTEGER NOT NULL,
    circuit INTEGER NOT NULL,
    record BLOB NOT NULL,
    PRIMARY KEY (time_ms, circuit)
  ) WITHOUT ROWID;

  -- Keyed by circuit first: it is written once an hour, and a year of it must be read at once.
  CREATE TABLE history_hourly (
    circuit INTEGER NOT NULL,
    time_ms INTEGER NOT NULL,
    record BLOB NOT NULL,
    PRIMARY KEY (circuit, time_ms)
  ) WITHOUT ROWID;

  -- Every hour that has records. It is detailed while it has its interval records. Until they are
  -- all summed up into history_hourly, summed_through is the last circuit that is; then it is null.
  CREATE TABLE history_hours (
    time_ms INTEGER PRIMARY KEY,
    detailed INTEGER NOT NULL,
    summed_through INTEGER
  );
  CREATE INDEX history_open_hours ON history_hours (time_ms) WHERE summed_through IS NOT NULL;

  -- Interval records that wait until the clock can be believed.
  CREATE TABLE history_held (
    id INTEGER PRIMARY KEY,
    circuit TEXT NOT NULL,
    time_ms INTEGER NOT NULL,
    record BLOB NOT NULL
  );

  -- What InfluxDB still has to get. An interval stands for the history rows at its time.
  CREATE TABLE influx_intervals (id INTEGER PRIMARY KEY AUTOINCREMENT, time_ms INTEGER NOT NULL);
  CREATE TABLE influx_events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time_ms INTEGER NOT NULL,
    point TEXT NOT NULL
  );
`;
