// The limits of --deep, and the notice that it prints before it starts.
import type { CheckOptions } from './options.js';

export const MAX_REQUESTS = 6000;
export const MAX_SECONDS = 600;

export const planOf = ({
  maxRequests = MAX_REQUESTS,
  maxSeconds = MAX_SECONDS,
}: Pick<CheckOptions, 'maxRequests' | 'maxSeconds'>): string[] => [
  `--deep sends up to ${maxRequests} requests, at most 4 at once, for up to ${maxSeconds} s, and then cleans up.`,
  'It sells walk-ins until room types run out, posts large charges and test card payments to them, and checks them out.',
  'The reusable bookings get small payments. The rooms of --multi-room-code also get an extra and a night. The clean-up cancels their check-ins.',
];
