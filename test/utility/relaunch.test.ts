import { expect, test, vi } from 'vitest';
import { STARTED } from '../../src/contract/channels.ts';
import { withRelaunch } from '../../src/main/processes/relaunch.ts';

function launched() {
  const [children, heard, exited] = [[], vi.fn(), vi.fn()];
  const port = withRelaunch(() => {
    const child = { got: [] };
    children.push(child);
    return {
      send: (message) => child.got.push(message),
      onMessage: (listener) => (child.say = listener),
      onExit: (listener) => (child.exit = listener),
      kill: () => child.exit(),
    };
  });
  port.onMessage(heard);
  port.onExit(exited);
  port.send('first');
  return { port, children, heard, exited };
}

test('a process that ends before it has started is launched again, and gets each message once', () => {
  const { port, children, heard, exited } = launched();
  children[0].exit();
  children[1].say(STARTED);
  port.send('second');
  children[1].say('answer');
  expect(children.map(({ got }) => got)).toEqual([[], ['first', 'second']]);
  expect([heard.mock.calls, exited.mock.calls]).toEqual([[['answer']], []]);
});

test.each([
  ['had started', 1, ({ children: [child] }) => (child.say(STARTED), child.exit())],
  ['was stopped', 1, ({ port }) => port.kill()],
  ['never starts', 3, ({ children }) => [0, 1, 2].forEach((index) => children[index].exit())],
])('the end of one that %s is reported', (_title, launches, end) => {
  const process = launched();
  end(process);
  expect([process.children.length, process.exited.mock.calls.length]).toEqual([launches, 1]);
});
