import { unwatchFile, watchFile } from 'node:fs';
import { basename, dirname, parse, resolve } from 'node:path';
import { z } from 'zod';
import { readTable } from '../../formats/table/read.ts';
import { InputError, messageOf } from '../../numerics/errors.ts';
import { emptyGraph, type GraphDocument } from '../../runtime/document/graph.ts';
import { parseGraph } from '../../runtime/document/parse.ts';
import { parseWith } from '../../runtime/document/validation.ts';
import { writeGraph } from '../../runtime/document/write.ts';
import { graphFileNamed } from '../examples.ts';
import { encode, requestSchema } from '../protocol.ts';
import type { HostMessage, OpenGraph, ReplyTo, Request, RequestOf } from '../protocol.ts';
import { changeOnDisk, newDraft, readDraft, writeDraft, type Draft } from './draft.ts';
import { Evaluator } from './evaluator.ts';
import { listFolder, lookUp } from './folders.ts';
import { copyOfExample, library, startFolder } from './library.ts';
import { moved, pathFrom } from './paths.ts';
import { rememberFile } from './recent.ts';
import { discardLostWork, readLostWork, Recovery } from './recovery.ts';

export interface SessionOptions {
  /** A graph file, or the name of an example. */
  readonly file?: string;
  readonly nodeModules: readonly string[];
}

/** The file is polled, since that also works on network disks and across a replacement. */
const POLL_MS = 500;

const envelopeSchema = z.object({ id: z.int(), request: z.unknown() });

type Handlers = {
  readonly [Type in Request['type']]: (
    request: RequestOf<Type>,
  ) => ReplyTo<Type> | Promise<ReplyTo<Type>>;
};

/** One editor's open graph: its file, its unsaved work and its results. */
export class Session {
  private send: (message: string) => void = () => {};
  private readonly evaluator: Evaluator;
  private readonly recovery = new Recovery((reason) => this.tell({ type: 'trouble', reason }));
  private draft?: Draft;
  /** Rejects if the nodes cannot be loaded, or the graph named at the start cannot be opened. */
  readonly started: Promise<void>;
  private trouble?: Promise<string | undefined>;

  constructor({ file, nodeModules }: SessionOptions) {
    this.evaluator = new Evaluator(nodeModules, (message) => this.send(message));
    this.started = this.start(file);
    this.trouble = this.started.then(() => undefined, messageOf);
  }

  /** Attaches a page, in place of any other. Gives the function that takes the page's messages. */
  connect(send: (message: string) => void): (message: string) => void {
    this.send = send;
    return (message) => void this.answer(message, send);
  }

  /** Has the page ask about unsaved work. False if there is none, and the window may just close. */
  askBeforeClosing(): boolean {
    const isDirty = this.draft?.text !== this.draft?.cleanText;
    if (isDirty) this.tell({ type: 'closing' });
    return isDirty;
  }

  /** Unsaved work stays on disk, to be offered the next time. */
  close(): void {
    this.recovery.flush();
    this.leaveFile();
    this.evaluator.close();
  }

  private readonly handlers: Handlers = {
    hello: async () => {
      const catalogue = await this.evaluator.catalogue;
      const trouble = await this.trouble;
      this.trouble = undefined;
      this.evaluator.repeatReports();
      const graph = this.draft && forPage(this.draft);
      return { catalogue, graph, trouble, paused: this.evaluator.wish.paused };
    },
    library,
    new: () => this.open(newDraft('untitled.graph.json', startFolder(), emptyGraph())),
    open: ({ path }) => this.open(readDraft(path)),
    openExample: async ({ name }) => this.open(copyOfExample(name, await this.evaluator.catalogue)),
    import: async ({ path }) => {
      const imported = await this.evaluator.ask({ type: 'import', path: resolve(path) });
      const { document, warnings } = imported as { document: GraphDocument; warnings: string[] };
      const draft = newDraft(
        `${parse(basename(path)).name}.graph.json`,
        dirname(resolve(path)),
        document,
      );
      return { ...this.open({ ...draft, cleanText: '' }), warnings };
    },
    recover: ({ id }) => {
      const graph = this.open(readLostWork(id));
      this.recovery.flush();
      discardLostWork(id);
      return graph;
    },
    discardLostWork: ({ id }) => void discardLostWork(id),
    close: () => {
      this.setDraft(undefined);
      return void this.evaluator.open();
    },
    edit: ({ text }) => {
      parseGraph(text);
      return void this.keep({ ...this.openDraft(), text });
    },
    save: ({ overwrite }) => {
      const draft = this.openDraft();
      if (!draft.path) throw new InputError('this graph has no file yet');
      return overwrite || changeOnDisk(draft) !== 'changed'
        ? this.save(draft, draft.path)
        : undefined;
    },
    saveAs: async ({ path }) => {
      const catalogue = await this.evaluator.catalogue;
      const draft = this.openDraft();
      const move = { from: draft.folder, to: dirname(resolve(path)), takesOutputs: !draft.path };
      const text = writeGraph(moved(parseGraph(draft.text), catalogue, move));
      return this.save({ ...draft, text }, resolve(path));
    },
    listFolder: ({ path }) => listFolder(resolve(path)),
    lookUp: ({ folder, name }) => lookUp(folder, name),
    pathFromGraph: ({ path }) => pathFrom(this.openDraft().folder, resolve(path)),
    readTable: ({ text, header }) => {
      const warnings: string[] = [];
      const options = { file: 'the clipboard', header };
      const { table } = readTable(text.replaceAll('\r', ''), options, (warning) =>
        warnings.push(warning),
      );
      return {
        columns: table.columns.map((column) => ({ ...column, values: [...column.values] })),
        warnings,
      };
    },
    run: async (errand) => void (await this.evaluator.ask(errand)),
    refresh: async (errand) => void (await this.evaluator.ask(errand)),
    cancel: async () => void (await this.evaluator.cancel()),
    pause: ({ paused }) => void this.evaluator.change({ paused }),
    inspect: ({ iterations }) => void this.evaluator.change({ iterations }),
    watch: ({ views }) => void this.evaluator.change({ views }),
    csv: async (errand) => String(await this.evaluator.ask(errand)),
  };

  private async start(file?: string): Promise<void> {
    const isExample = file !== undefined && graphFileNamed(file) !== file;
    if (file !== undefined && !isExample) this.open(readDraft(file));
    const catalogue = await this.evaluator.catalogue;
    if (isExample) this.open(copyOfExample(file, catalogue));
  }

  private async answer(message: string, send: (message: string) => void): Promise<void> {
    let id = 0;
    try {
      const envelope = parseWith(envelopeSchema, JSON.parse(message));
      id = envelope.id;
      const request = parseWith(requestSchema, envelope.request);
      const handle = this.handlers[request.type] as (request: Request) => unknown;
      send(encode({ type: 'reply', id, value: await handle(request) }));
    } catch (error) {
      send(encode({ type: 'reply', id, error: messageOf(error) }));
    }
  }

  private tell(message: HostMessage): void {
    this.send(encode(message));
  }

  private openDraft(): Draft {
    if (!this.draft) throw new InputError('no graph is open');
    return this.draft;
  }

  private open(draft: Draft): OpenGraph {
    this.setDraft(draft);
    this.evaluator.open({ text: draft.text, folder: draft.folder });
    return forPage(draft);
  }

  private keep(draft: Draft): OpenGraph {
    this.setDraft(draft);
    this.evaluator.change({ text: draft.text, folder: draft.folder });
    return forPage(draft);
  }

  private save(draft: Draft, path: string): OpenGraph {
    const graph = this.keep(writeDraft(draft, path));
    rememberFile(path);
    return graph;
  }

  private setDraft(draft: Draft | undefined): void {
    if (draft?.path !== this.draft?.path) {
      this.leaveFile();
      if (draft?.path) watchFile(draft.path, { interval: POLL_MS }, this.lookAtDisk);
    }
    this.draft = draft;
    if (draft && draft.text !== draft.cleanText) this.recovery.keep(draft);
    else this.recovery.drop();
  }

  /** A file joins the recent ones only now, so that merely opening a graph writes nothing. */
  private leaveFile(): void {
    if (!this.draft?.path) return;
    unwatchFile(this.draft.path, this.lookAtDisk);
    rememberFile(this.draft.path);
  }

  private readonly lookAtDisk = (): void => {
    const change = this.draft && changeOnDisk(this.draft);
    if (change) this.tell({ type: 'changedOnDisk', isGone: change === 'gone' });
  };
}

function forPage({ name, path, folder, text, cleanText }: Draft): OpenGraph {
  return { name, path, folder, text, cleanText };
}
