export const alarmTables = '';
