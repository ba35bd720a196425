/** The IPC channels between the window's preload script and the main process. */
export const CHANNELS = {
  message: 'driftgraph:message',
  chooseFile: 'driftgraph:choose-file',
  closeWindow: 'driftgraph:close-window',
} as const;
