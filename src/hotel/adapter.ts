import type { PmsAdapter } from '../../contract/adapter.js';
import { cancelCheckIn, checkIn } from './check-in.js';
import { checkOut } from './check-out.js';
import type { Desk } from './desk.js';
import { extendStay, extendStayOption } from './extension.js';
import { buyExtras, chargeToFolio, upsellingOptions } from './extras.js';
import { bookingFormId } from './forms.js';
import { newGuest } from './guests.js';
import { lookUp } from './look-up.js';
import { guestMessage, languageOf } from './messages.js';
import { boardTypes, guestTypes, rates, roomTypes, taxQuote, timeSlots, totalPrice } from './offers.js';
import { addPayment } from './payments.js';
import { currentStay } from './stay.js';
import { roomUpgradeOptions } from './upgrades.js';
import { walkInCheckIn } from './walk-in.js';

/** The kiosk that is asking. Each keeps its own language. */
export interface Kiosk {
  language: string;
  rememberLanguage(language: string): Promise<unknown>;
}

/** The reference hotel, for the length of one request. */
export function hotelAdapter(desk: Desk, kiosk: Kiosk): PmsAdapter {
  return {
    currency: desk.setup.currency,
    guestMessage: (reason) => guestMessage(reason, kiosk.language),
    basic: {
      dateTime: () => ({ pmsDateTime: desk.now }),
      bookingFormId: (request) => bookingFormId(desk, request),
      reservation: (request, call) => lookUp(desk, kiosk.language, request, call),
      newGuest: (request, call) => newGuest(desk, request, call),
      touristTax: (request) => taxQuote(desk, request),
      addPayment: (request, call) => addPayment(desk, request, call),
      checkIn: (request) => checkIn(desk, request),
      cancelCheckIn: (request) => cancelCheckIn(desk, request),
      selectedCultureName: async ({ cultureName }) => void (await kiosk.rememberLanguage(languageOf(cultureName))),
    },
    walkIn: {
      guestTypes: () => guestTypes(desk),
      roomTypes: () => roomTypes(desk),
      boardTypes: (request) => boardTypes(desk, request),
      timeSlots: () => timeSlots(desk),
      rates: () => rates(desk),
      totalPrice: (request) => totalPrice(desk, request),
      walkInCheckIn: (request, call) => walkInCheckIn(desk, request, call),
    },
    upselling: {
      roomUpgradeOptions: (request) => roomUpgradeOptions(desk, request),
      upsellingOptions: (request) => upsellingOptions(desk, request),
      upselling: (request, call) => buyExtras(desk, request, call),
      extraChargeToFolio: (request, call) => chargeToFolio(desk, request, call),
    },
    stay: {
      stay: (request) => currentStay(desk, request),
      extendStayOption: (request) => extendStayOption(desk, request),
      extendStay: (request) => extendStay(desk, request),
      checkOut: (request) => checkOut(desk, request),
    },
  };
}
