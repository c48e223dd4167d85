/** `page` is a path from the repository's root. The address is within the portal. */
export const addressOf = (page: string, hash = ""): string => `/docs?page=${page}${hash}`;
