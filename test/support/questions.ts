// Follows a reader's questions as a script would: by their options, and never by their wording.

/** A reader's result or its refusal, which both have `questions`. */
export const outcomeOf = (reading) =>
  reading.catch((error) => (error.name === "InputError" ? error : Promise.reject(error)));

/** The words of each way to answer all the questions at once. The first choices come first. */
export function answersTo({ questions }) {
  return questions.reduce(
    (answers, { choices }) =>
      answers.flatMap((words) => choices.map(({ options }) => [...words, ...options])),
    [[]],
  );
}

/** The first outcome that is right, of the bare reading and those that one round of answers gives. */
export async function rightInOneRound(read, isRight) {
  const first = await outcomeOf(read([]));
  if (!(first instanceof Error) && isRight(first)) return first;
  for (const words of first.questions.length > 0 ? answersTo(first) : []) {
    const outcome = await outcomeOf(read(words));
    if (!(outcome instanceof Error) && isRight(outcome)) return outcome;
  }
  throw new Error(`no choice is right: ${first.message ?? ""} ${JSON.stringify(first.questions)}`);
}

/** Holds a reader to a case of a `cases.json`. */
export async function checkCase({ args, bare, settle, doubtful }, read, isRight) {
  const [first, settled] = await Promise.all([[], settle].map((more) => outcomeOf(read([...args, ...more]))));
  if (settled instanceof Error || !isRight(settled))
    throw new Error(`wrong when settled: ${settled.message}`);
  if (bare === "any" || (!(first instanceof Error) && isRight(first))) return true;
  const isAllowed =
    first instanceof Error
      ? bare !== "right"
      : doubtful && JSON.stringify(first.questions).includes(doubtful);
  if (!isAllowed) throw new Error(`wrong at first: ${first.message ?? JSON.stringify(first.questions)}`);
  return isRight(await rightInOneRound((more) => read([...args, ...more]), isRight));
}
