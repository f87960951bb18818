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
