/** Before a length that nobody has measured. */
export const ROUGHLY = /^\s*(?:about|approx\.?|approximately|roughly|circa|ca\.?|etwa|~|≈)\s*/i;
