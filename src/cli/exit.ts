/** Exit statuses. As in a shell, a signal's is 128 plus its number. */
export const Exit = { done: 0, failed: 1, badInput: 2, SIGINT: 130, SIGTERM: 143 } as const;
