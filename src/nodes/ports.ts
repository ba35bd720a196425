import { basicPorts } from '../runtime/port.ts';

export { valuePort } from '../runtime/port.ts';

/** Every type of port: the runtime's own, and one for each value that stands for Garfield's state. */
export const port = {
  ...basicPorts,

  // cell

  // field

  // gas

  // chamber

  // lines

  // track

  // signals

  // histogram

  // plot
};
