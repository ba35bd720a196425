import { gasesIn, onlyDatabase, type CrossSectionLibrary } from '../../formats/lxcat/library.ts';
import { readLxcat } from '../../formats/lxcat/read.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { within } from '../../numerics/errors.ts';
import { defineNode } from '../../runtime/node.ts';
import { port, valuePort } from '../ports.ts';

export const crossSectionsPort = valuePort<CrossSectionLibrary>('cross-sections');

export const lxcatFile = defineNode({
  type: 'LXCAT_FILE',
  summary: 'Reads electron cross-sections from an LXCat or BOLSIG+ file, for a mixture to use.',
  help:
    'A gas of the file takes the place of the shipped gas of that name. Scattering is isotropic, ' +
    'and every split of the energy after an ionisation is equally likely.',
  runsInCheck: true,
  inputs: {
    path: port.file({ extensions: ['txt', 'dat'], aliases: ['file'] }),
    database: port.text({
      optional: true,
      help: 'Which to take, if the file has a gas from several: Biagi, Phelps, ...',
    }),
    cross_sections: crossSectionsPort({ optional: true, help: 'Those of other files, to add to.' }),
  },
  outputs: {
    cross_sections: crossSectionsPort(),
    gases: port.text({ help: 'The names that "components" can use.' }),
  },
  run: ({ path, database, cross_sections: earlier }, { warn }) => {
    const { name, bytes } = path;
    const blocks = within({ port: 'path' }, () => readLxcat(decodeText(bytes, name), name, warn));
    const file =
      database === undefined ? { name, blocks } : onlyDatabase({ name, blocks }, database);
    const library = { kind: 'cross-sections', files: [...(earlier?.files ?? []), file] } as const;
    return { cross_sections: library, gases: gasesIn(library).join(', ') };
  },
});
