export const maintenanceTables = '';
