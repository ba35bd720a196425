import { z } from 'zod';
import { port } from '../ports.ts';

const tesla = z.number().min(-1000).max(1000);

export const magneticFieldPort = port.data(z.tuple([tesla, tesla, tesla]), {
  unit: 'T',
  default: [0, 0, 0],
  help: 'A uniform magnetic field, as [bx, by, bz].',
});

const limit = z.number().min(-1e9).max(1e9).meta({ unit: 'cm' }).optional();

export const areaPort = port.data(
  z
    .strictObject({ xmin: limit, ymin: limit, xmax: limit, ymax: limit, zmin: limit, zmax: limit })
    .meta({ examples: [{ xmin: -1, ymin: -1, xmax: 1, ymax: 1 }] }),
  {
    unit: 'cm',
    optional: true,
    help: 'Lines end where they leave this box. Where it is open, they go on to the electrodes.',
  },
);
