import type { Card } from "./card.js";

export const introduce = (card: Card): string => card.describe();
