/** Rejects with `message` if `task` has not settled in time. The task itself runs on. */
export async function withDeadline<T>(
  task: T | Promise<T>,
  limitMs: number,
  message: string,
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(message)), limitMs);
  });
  try {
    return await Promise.race([task, overdue]);
  } finally {
    clearTimeout(timer);
  }
}

const PATIENCE_STEP_MS = 100;

/**
 * Resolves with whether `task` has ended in time. The time is counted in timer ticks, so that a
 * stalled event loop is not mistaken for a task that hangs.
 */
export async function patiently(task: Promise<unknown>, limitMs: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  let waitedMs = 0;
  const overdue = new Promise<false>((resolve) => {
    timer = setInterval(() => {
      waitedMs += PATIENCE_STEP_MS;
      if (waitedMs >= limitMs) resolve(false);
    }, PATIENCE_STEP_MS);
  });
  try {
    return await Promise.race([task.then(() => true), overdue]);
  } finally {
    clearInterval(timer);
  }
}
