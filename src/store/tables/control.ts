export const controlTables = `
  CREATE TABLE self_tests (
    circuit TEXT NOT NULL,
    time_ms INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (circuit, time_ms)
  ) WITHOUT ROWID;

  CREATE TABLE disinfections (
    circuit TEXT NOT NULL,
    time_ms INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (circuit, time_ms)
  ) WITHOUT ROWID;
`;
