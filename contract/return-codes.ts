export interface ReturnCode {
  code: number;
  /** A refusal by the hotel uses HTTP 200. A protocol error has its own HTTP status. */
  status: number;
  meaning: string;
}

const code = (value: number, status: number, meaning: string): ReturnCode => ({ code: value, status, meaning });

/** The first four are the guide's (9.2-9.4). The others are ours, and never change their meaning. */
export const returnCodes = {
  cannotExtend: code(-1, 200, 'ExtendStayOption, ExtendStay: the nights are not available'),
  roomNameNotFound: code(-1, 200, 'CheckOut: no room has that name'),
  bookingCodeNotFound: code(-2, 200, 'CheckOut: no booking has that code'),
  bookingRoomMismatch: code(-3, 200, 'CheckOut: the room is not in that booking'),

  invalidRequest: code(-100, 400, 'A field is missing, malformed or over a limit'),
  malformedRequest: code(-101, 400, 'The request is not HTTP, or its body is not a JSON object'),
  keyRefused: code(-102, 401, 'The key is missing or wrong'),
  notFound: code(-103, 404, 'Nothing is served at that path'),
  wrongMethod: code(-104, 405, 'The path does not accept that method'),
  tooLarge: code(-105, 413, 'The request is too large'),
  tooSlow: code(-106, 408, 'The request took too long to arrive'),
  notImplemented: code(-107, 404, 'This PMS does not offer that operation'),
  serverError: code(-108, 500, 'The PMS failed'),
  unavailable: code(-109, 503, 'The PMS cannot reach or write its database'),

  throttled: code(-110, 429, 'Too many requests; Retry-After says how long to wait'),
  unknownScenario: code(-111, 400, 'No test scenario has that name'),
  scenariosOff: code(-112, 400, 'Test scenarios are turned off on this server'),
  idempotencyKeyReused: code(-113, 422, 'The Idempotency-Key was used for a different request'),

  unknownBooking: code(-200, 200, 'No such booking'),
  bookingCancelled: code(-201, 200, 'The booking is cancelled'),
  severalBookings: code(-202, 200, 'Several bookings have that surname and departure'),
  roomNotInBooking: code(-203, 200, 'The room is not in that booking'),
  unknownRoom: code(-204, 200, 'No such room'),
  unknownGuest: code(-205, 200, 'No such guest'),
  invalidGuest: code(-206, 200, "The guest's data is not valid"),
  roomFull: code(-207, 200, 'Too many guests for the room'),
  alreadyCheckedIn: code(-208, 200, 'The room is checked in already'),
  alreadyCheckedOut: code(-209, 200, 'The room has been checked out'),
  notCheckedIn: code(-210, 200, 'The room is not checked in'),
  tooEarly: code(-211, 200, 'The stay has not begun'),
  stayOver: code(-212, 200, 'The booked dates have passed'),
  roomNotReady: code(-213, 200, 'The room is not clean, or not yet vacant'),
  balanceDue: code(-214, 200, 'The room has an unpaid balance'),
  wrongCurrency: code(-215, 200, "Not the hotel's currency"),
  referenceReused: code(-216, 200, 'A known transactionId or chargeReference came with another amount'),
  unknownRoomType: code(-217, 200, 'No such room type'),
  unknownBoard: code(-218, 200, 'No such board'),
  unknownRate: code(-219, 200, 'No such rate on sale'),
  unknownTimeSlot: code(-220, 200, 'No such time slot'),
  unknownExtra: code(-221, 200, 'No such extra for that room'),
  soldOut: code(-222, 200, 'No room of that type is free'),
  invalidDates: code(-223, 200, 'The hotel cannot sell a stay with these dates'),
  unitsOutOfRange: code(-224, 200, 'The count is outside minUnits and maxUnits'),
  outsideServiceHours: code(-225, 200, 'The time is outside the stay or the hours of the service'),
  declined: code(-226, 200, 'The hotel declines the request'),
  codeTaken: code(-227, 200, 'Control API: a booking has that code already'),
} satisfies Record<string, ReturnCode>;

export type Reason = keyof typeof returnCodes;
