import { matchingMembers, splitLibrary } from '../../formats/library/members.ts';
import { decodeText, linesOf } from '../../formats/text/decode.ts';
import { defineNode } from '../../runtime/node.ts';
import { bytesIfAny } from '../file/update.ts';
import { port } from '../ports.ts';

export const inquireMember = defineNode({
  type: 'INQUIRE_MEMBER',
  aliases: ['QMEMBER'],
  summary: 'Tells whether a Garfield library has a member, and when it was written.',
  help: 'It describes the oldest live member that matches. If there is none, the texts are empty.',
  volatile: true,
  inputs: {
    file: port.path({ aliases: ['path'] }),
    member: port.text({ default: '*', help: 'In any letter case, with * as a wildcard.' }),
    type: port.text({ default: '*', help: 'HIST, MATRIX, GAS, CELL, ...' }),
  },
  outputs: {
    exists: port.boolean(),
    member: port.text({ help: 'Its full name.' }),
    remark: port.text(),
    date: port.text({ help: 'dd/mm/yy' }),
    time: port.text({ help: 'hh.mm.ss' }),
    ok: port.boolean(),
  },
  run: ({ file, member, type }) => {
    const members = splitLibrary(linesOf(decodeText(bytesIfAny(file), file), file));
    const search = { name: member, type: type.replace(/^histogram$/i, 'HIST') };
    const found = matchingMembers(members, search).at(0);
    const { name = '', remark = '', date = '', time = '' } = found ?? {};
    return { exists: found !== undefined, member: name, remark, date, time, ok: true };
  },
});
