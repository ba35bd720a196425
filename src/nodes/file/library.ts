/** What the nodes that read and write Garfield's libraries share. */
import { openMember, type Search } from '../../formats/library/members.ts';
import { appendMember, type NewMember } from '../../formats/library/write.ts';
import { decodeText } from '../../formats/text/decode.ts';
import type { LineReader } from '../../formats/text/line-reader.ts';
import type { Warn } from '../../numerics/errors.ts';
import type { InputFile } from '../../runtime/files.ts';
import type { InputsOf } from '../../runtime/node.ts';
import { port } from '../ports.ts';
import { updateFile } from './update.ts';

export const readingInputs = {
  file: port.file({ aliases: ['path'], help: 'A Garfield library.' }),
  member: port.text({
    optional: true,
    help: 'In any letter case, with * as a wildcard. By default the first.',
  }),
};

export const writingInputs = {
  file: port.path({
    aliases: ['path'],
    help: 'A Garfield library, which is made if there is none.',
  }),
  member: port.text({ optional: true, help: 'Up to 8 characters. By default HIST or MATRIX.' }),
  remark: port.text({ default: 'none', help: 'Up to 29 characters.' }),
  delete_old_member: port.boolean({
    default: false,
    help: 'Marks earlier members of this name as deleted.',
  }),
};

export const writingOutputs = {
  file: port.path({ aliases: ['path'], help: 'Wire it to a node that should wait for the write.' }),
  ok: port.boolean(),
};

export function readerOf({ name, bytes }: InputFile, search: Search, warn: Warn): LineReader {
  return openMember(decodeText(bytes, name), { ...search, file: name }, warn);
}

export function writeMember(
  { file, member, remark, delete_old_member }: InputsOf<typeof writingInputs>,
  { type, body }: Pick<NewMember, 'type' | 'body'>,
  warn: Warn,
): InputsOf<typeof writingOutputs> {
  const added = { type, body, name: member ?? type, remark, created: new Date() };
  updateFile(file, (old) => appendMember(decodeText(old), added, delete_old_member, warn));
  return { file, ok: true };
}
