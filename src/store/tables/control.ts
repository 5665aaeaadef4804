export const controlTables = '';
