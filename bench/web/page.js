// The built page, from its file: its start, a form from the file to the result, and scrolling.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { median, printTable, ROOT } from '../support.js';
import { inBrowser } from './browser.js';
import { formText } from './tasks.js';

const PAGE = join(ROOT, 'dist', 'app.html');
const RUNS = 5;

/** Takes the shortest way to the result. Gives the time to each stop, and the page's longest pause. */
async function solveForm(text) {
  const until = async (find) => {
    while (!find()) await new Promise(requestAnimationFrame);
    return find();
  };
  const button = (name) =>
    [...document.querySelectorAll('button')].find((its) => its.textContent.includes(name));
  let pause = 0;
  new PerformanceObserver((tasks) => {
    pause = Math.max(pause, ...tasks.getEntries().map(({ duration }) => duration));
  }).observe({ type: 'longtask' });
  const [input, given] = [
    await until(() => document.querySelector('[type=file]')),
    new DataTransfer(),
  ];
  given.items.add(new File([text], 'form.csv'));
  const start = performance.now();
  input.files = given.files;
  input.dispatchEvent(new Event('change'));
  await until(() => document.querySelector('.cells td'));
  const read = performance.now() - start;
  for (const name of ['Next: places', 'just enough', 'Next: rules', 'Show the result'])
    (await until(() => button(name))).click();
  await until(() => document.querySelector('.person'));
  const solved = performance.now() - start;
  button('By person').click();
  await until(() => document.querySelector('.by-user'));
  return [read, solved, pause];
}

/** The times of 300 frames, each ten rows further down. */
async function scroll() {
  const [box, times] = [document.querySelector('.rows'), []];
  box.scrollIntoView();
  for (let last = await new Promise(requestAnimationFrame); times.length < 300; ) {
    box.scrollTop += 440;
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times;
}

const oneRun = (people) =>
  inBrowser(async (browser) => {
    const page = await browser.newPage({ offline: true });
    await page.goto(pathToFileURL(PAGE).href);
    const ready = await page.waitForFunction(
      () => performance.getEntriesByName('ready')[0]?.startTime,
    );
    const times = await page.evaluate(solveForm, formText(people));
    const frames = await page.evaluate(scroll);
    return [await ready.jsonValue(), ...times, median(frames), Math.max(...frames)];
  });

export async function pageTimes() {
  const rows = [];
  for (const people of [5000, 50_000]) {
    const runs = [];
    while (runs.length < RUNS) runs.push(await oneRun(people));
    rows.push([
      people,
      ...runs[0].map((_, column) => median(runs.map((run) => run[column])).toFixed(0)),
    ]);
  }
  printTable(
    `The page, of ${(statSync(PAGE).size / 1e6).toFixed(2)} MB; medians of ${RUNS} new browsers, in ms`,
    [
      ['people', 'ready', 'read', 'read and solved', 'longest pause', 'a frame', 'longest frame'],
      ...rows,
    ],
  );
}
