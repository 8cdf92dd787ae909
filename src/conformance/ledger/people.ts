// Remembers the words that identify a person or a card, so that the rules can detect them in the wrong reply.
import type { Guest } from '../../../contract/models.js';
import { Recent } from './recent.js';
import { documentOf } from './room.js';

type Kind = 'surname' | 'document number' | 'e-mail' | 'code' | 'card';

export const wordsIn = (text: string): string[] =>
  text.match(/[\p{L}\p{N}][\p{L}\p{N}@.+_-]{3,80}[\p{L}\p{N}]/gu) ?? [];

export class People {
  hasCards = false;
  /** When each document was last sent. A PMS may share one guest record between bookings. */
  readonly registeredAt = new Recent<string, number>(2000);
  private readonly words = new Recent<string, Kind>(8000);

  kindOf(word: string): Kind | undefined {
    return this.words.get(word);
  }

  note(kind: Kind, text: string | null | undefined): void {
    // A short number could also be an amount, a date or a room.
    for (const word of wordsIn(text ?? ''))
      if (!/^\d{1,8}$|^REDACTED/.test(word) && !this.words.has(word)) this.words.set(word, kind);
    this.hasCards ||= kind === 'card' && /^\d{13,19}$/.test(text ?? '');
  }

  noteGuest({ lastName1, idNumber, email }: Guest): void {
    this.note('surname', lastName1);
    this.note('document number', idNumber);
    this.note('e-mail', email);
  }

  register(guest: Guest, at: number): void {
    this.noteGuest(guest);
    this.registeredAt.set(documentOf(guest), at);
  }
}
