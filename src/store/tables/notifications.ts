export const notificationTables = '';
