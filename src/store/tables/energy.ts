export const energyTables = `
  -- What a circuit's counter gained while it was not read, and is in no history record.
  CREATE TABLE energy_gaps (
    circuit TEXT NOT NULL,
    to_ms INTEGER NOT NULL,
    from_ms INTEGER NOT NULL,
    energy_kwh REAL NOT NULL,
    PRIMARY KEY (circuit, to_ms)
  ) WITHOUT ROWID;
`;
