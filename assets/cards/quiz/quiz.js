const QUESTIONS = [
  {
    text: 'What mostly causes the tides?',
    answers: ['The wind', 'The Moon', 'Rivers'],
    right: 1,
    why: 'The pull of the Moon counts about twice as much as the pull of the Sun.',
  },
  {
    text: 'How many hearts has an octopus?',
    answers: ['One', 'Two', 'Three'],
    right: 2,
    why: 'Two pump blood through its gills, and one through the rest of it.',
  },
  {
    text: 'Which ocean is the largest?',
    answers: ['The Pacific', 'The Atlantic', 'The Indian'],
    right: 0,
    why: 'It is larger than all the land on Earth.',
  },
];
const READING_MS = 2500;

const byId = (id) => document.getElementById(id);
const make = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
// The page can be tried in any browser too, which has no `vitrine`.
const { vitrine } = window;
let [step, score, isAnswered] = [0, 0, false];

function ask() {
  const { text, answers } = QUESTIONS[step];
  byId('step').textContent = `Question ${step + 1} of ${QUESTIONS.length}`;
  byId('question').textContent = text;
  byId('why').textContent = '';
  byId('answers').replaceChildren(
    ...answers.map((label, at) => Object.assign(make('button', label), { onclick: () => answer(at) })),
  );
  isAnswered = false;
}

function answer(chosen) {
  const buttons = byId('answers').children;
  if (isAnswered || !buttons[chosen]) return;
  const { right, why } = QUESTIONS[step];
  isAnswered = true;
  buttons[chosen].className = 'wrong';
  buttons[right].className = 'right';
  byId('why').textContent = why;
  score += Number(chosen === right);
  setTimeout(++step < QUESTIONS.length ? ask : finish, READING_MS);
}

function showBest(added = []) {
  const best = [...added, ...JSON.parse(localStorage.best ?? '[]')]
    .sort((a, b) => b.score - a.score)
    .slice(0, 5);
  localStorage.best = JSON.stringify(best);
  byId('best').replaceChildren(...best.map((one) => make('li', `${one.name}: ${one.score}`)));
}

function finish() {
  vitrine?.count('Finished');
  byId('asking').hidden = true;
  byId('result').hidden = false;
  byId('score').textContent = `You got ${score} of ${QUESTIONS.length}.`;
  showBest();
}

document.forms[0].onsubmit = (event) => {
  event.preventDefault();
  event.target.hidden = true;
  vitrine?.count('Signed');
  showBest([{ name: event.target.player.value, score }]);
};
byId('done').onclick = () => vitrine?.send('done');
// Buttons 1 to 3, or the keys F2 to F4, answer too.
vitrine?.on(({ type, button }) => type === 'button' && answer(button - 1));
ask();
