import { contextBridge, ipcRenderer } from 'electron';
import type { Desktop } from '../host/protocol.ts';
import { CHANNELS } from './channels.ts';

const desktop: Desktop = {
  send: (message) => ipcRenderer.send(CHANNELS.message, message),
  listen: (receive) => void ipcRenderer.on(CHANNELS.message, (_, message) => receive(message)),
  chooseFile: (choice) => ipcRenderer.invoke(CHANNELS.chooseFile, choice),
  closeWindow: () => ipcRenderer.send(CHANNELS.closeWindow),
};

contextBridge.exposeInMainWorld('desktop', desktop);
