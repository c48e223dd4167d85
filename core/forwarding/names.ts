/** They are the values of a metric label, and the names of services in the detailed health. */
export const DESTINATION_NAMES = ["queue", "kafka"] as const;
export type DestinationName = (typeof DESTINATION_NAMES)[number];
