import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { driftgraph } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { serve } from './editor-driver.ts';
import { STUDY, tubeStudy } from './editor-story.ts';

async function statusOf(address: string, headers = {}) {
  const [response] = await once(http.get(address, { headers }), 'response');
  return response.resume().statusCode;
}

async function connect(address: string, headers = {}) {
  const socket = new WebSocket(address.replace('http', 'ws'), { headers });
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  return socket;
}

test('the server is on loopback, and refuses a missing token and a foreign Origin or Host', async () => {
  const { address } = await serve(scratchFolder(), ['--browser']);
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
  const { origin, search } = new URL(address);
  expect(await statusOf(address)).toBe(200);
  expect(await statusOf(address, { host: 'localhost:9000' })).toBe(200);
  expect(await statusOf(`${origin}/package.json${search}`)).toBe(404);

  const refused = [
    [`${origin}/`],
    [`${origin}/editor.js`],
    [`${origin}/?token=${'0'.repeat(48)}`],
    [address, { origin: 'http://example.test' }],
    [address, { origin: 'null' }],
    [address, { host: 'localhost.example.test' }],
  ];
  for (const [url, headers] of refused) {
    expect(await statusOf(url, headers)).toBe(403);
    await expect(connect(url, headers)).rejects.toThrow('403');
  }

  const policy = /Content-Security-Policy"\s+content="([^"]+)"/.exec(
    await (await fetch(address)).text(),
  )[1];
  expect(policy).toContain("default-src 'none'; script-src 'self';");
});

test('a malformed message is answered with an error, and changes nothing', async () => {
  const folder = scratchFolder({ [STUDY]: tubeStudy });
  const before = fs.readFileSync(path.join(folder, STUDY));
  const socket = await connect((await serve(folder, [STUDY, '--browser'])).address);
  const answer = (text: string) =>
    new Promise((resolve) => {
      socket.on('message', (data) => String(data).includes('"reply"') && resolve(JSON.parse(data)));
      socket.send(text);
    });
  const ask = (request) => answer(JSON.stringify({ id: 1, request }));

  expect(await answer('not JSON')).toHaveProperty('error');
  const malformed = [
    null,
    { type: 'constructor' },
    { type: 'open', path: 3 },
    { type: 'edit', text: '{}' },
    { type: 'openExample', name: '../package.json' },
    { type: 'recover', id: '../recent.json' },
  ];
  for (const request of malformed) expect(await ask(request)).toHaveProperty('error');
  expect(await ask({ type: 'save', overwrite: false })).not.toHaveProperty('error');
  expect(fs.readFileSync(path.join(folder, STUDY))).toEqual(before);
});

test.each([
  ['There is no display', { DRIFTGRAPH_ELECTRON: 'false', DISPLAY: '', WAYLAND_DISPLAY: '' }],
  ['Electron cannot be started', { DRIFTGRAPH_ELECTRON: './absent', DISPLAY: ':0' }],
  ['Electron failed to start', { DRIFTGRAPH_ELECTRON: 'false', DISPLAY: ':0' }],
])('`driftgraph open` falls back to a browser: %s', async (reason, env) => {
  const server = await serve(scratchFolder(), [], env);
  expect(await statusOf(server.address)).toBe(200);
  server.child.kill('SIGINT');
  expect(await server.ended).toMatchObject({ status: 0, stderr: expect.stringContaining(reason) });
});

test('a missing graph, a broken module and a taken port end the command with the reason', async () => {
  const folder = scratchFolder({ 'broken.mjs': 'export const' });
  const { port } = new URL((await serve(folder, ['--browser'])).address);
  const faults = {
    'absent.graph.json': 'no such file',
    '--nodes=broken.mjs': 'broken.mjs',
    [`--port=${port}`]: port,
  };
  for (const [argument, reason] of Object.entries(faults)) {
    const ended = await driftgraph(folder, 'open', '--browser', argument);
    expect(ended).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(reason) });
  }
});
