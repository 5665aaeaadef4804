export const diagnosisTables = `
  CREATE TABLE hot_water_weeks (
    circuit TEXT NOT NULL,
    start_ms INTEGER NOT NULL,
    end_ms INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (circuit, start_ms)
  ) WITHOUT ROWID;
`;
