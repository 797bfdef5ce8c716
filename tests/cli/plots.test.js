import { afterAll, expect, test } from 'vitest';
import { workspace } from '../support/cli.js';

const names = ['a,b', 'say "hi"', 'two\nlines', '=1+1', '@x', '__proto__', 'time', 'pair[0]', '🐦'];
const space = workspace({
  'ramp.ts': `a=plot(time,'ramp');b=plot([1,2],'pair');c=plot(1/(time-time));sine(220)*.1`,
  'next.ts': `a=plot(time,'ramp');d=plot(7,'late');sine(220)*.1`,
  'names.ts': `b=plot([1,2],'pair');${JSON.stringify(names)}.forEach((name,i)=>plot(i,name));sine(220)*.1`,
  'none.ts': 'sine(220)*.1',
});
afterAll(space.remove);

function csv(...args) {
  const { status, stderr } = space.run(['render', ...args, '-o', 'out.wav', '--plots', 'out.csv']);
  expect(status, stderr).toBe(0);
  return { text: String(space.read('out.csv')), stderr };
}
const rows = ({ text }) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));

test.each(['22050', '48000'])('a row every 10 ms holds the value at that moment, at %s Hz', (rate) => {
  const [header, ...body] = rows(csv('ramp.ts', '--seconds', '2', '--rate', rate));
  expect(header).toEqual(['time', 'ramp', 'pair[0]', 'pair[1]', 'plot1']);
  expect(body).toHaveLength(200);
  body.forEach(([time, ramp, ...rest], row) => {
    expect(Number(time)).toBe(row / 100);
    expect(Math.abs(ramp - time)).toBeLessThan(0.51 / rate);
    expect(rest).toEqual(['1', '2', 'NaN']);
  });
});

test('a swap adds its columns, and leaves cells empty where a plot is not playing', () => {
  const [header, ...body] = rows(csv('ramp.ts', '--seconds', '1', '--swap', '.5=next.ts'));
  expect(header).toEqual(['time', 'ramp', 'pair[0]', 'pair[1]', 'plot1', 'late']);
  expect(body[49]).toEqual(['0.49', '0.49', '1', '2', 'NaN', '']);
  expect(body[50].slice(0, 2)).toEqual(['0.5', '0.5']);
  expect(body[99]).toEqual(['0.99', '0.99', '', '', '', '7']);
});

test('any name makes one distinct column that a spreadsheet will not run', () => {
  expect(csv('names.ts', '--seconds', '.01').text).toBe(
    `time,pair[0],pair[1],"a,b","say ""hi""","two\nlines",'=1+1,'@x,__proto__,time (2),pair[0] (2),🐦\n` +
      '0,1,2,0,1,2,3,4,5,6,7,8\n',
  );
});

test('a piece with no plot is told so, and a path that cannot be written is named', () => {
  expect(csv('none.ts', '--seconds', '.1').stderr).toContain('calls no `plot`');
  const { status, stderr } = space.run(['render', 'ramp.ts', '-o', 'out.wav', '--plots', 'missing/out.csv']);
  expect(status).toBe(1);
  expect(stderr).toContain('missing/out.csv');
});
