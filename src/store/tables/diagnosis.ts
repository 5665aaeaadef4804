export const diagnosisTables = '';
