export const maintenanceTables = `
  -- Rows are only ever added. point_ms is the time of the row's point in InfluxDB.
  CREATE TABLE inspections (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    circuit TEXT NOT NULL,
    date TEXT NOT NULL,
    point_ms INTEGER NOT NULL,
    recorded_ms INTEGER NOT NULL,
    recorded_by TEXT NOT NULL,
    corrects INTEGER UNIQUE REFERENCES inspections (id),
    reason TEXT,
    withdrawn INTEGER NOT NULL,
    json TEXT NOT NULL
  );
  CREATE INDEX inspections_by_circuit ON inspections (circuit, date);

  -- The hourly history, summed up by the site's calendar days.
  CREATE TABLE circuit_days (
    circuit TEXT NOT NULL,
    date TEXT NOT NULL,
    observed_s REAL NOT NULL,
    on_time_s REAL NOT NULL,
    energy_kwh REAL,
    insulation_mohm REAL,
    temperature_c REAL,
    leakage_ma REAL,
    PRIMARY KEY (circuit, date)
  ) WITHOUT ROWID;
`;
