/** Where a coordinator or a worker logs. The message is for people, and `fields` for machines. */
export type ServiceLog = Record<'info' | 'warn' | 'error', (message: string, fields?: object) => void>;
