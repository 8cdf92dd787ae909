import type { PmsAdapter } from '../../contract/adapter.js';
import { cancelCheckIn, checkIn } from './check-in.js';
import { checkOut } from './check-out.js';
import type { HotelContext } from './context.js';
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

/** The kiosk that sent the request. Each kiosk has its own language. */
export interface Kiosk {
  language: string;
  rememberLanguage(language: string): Promise<unknown>;
}

/** The adapter of the reference PMS, for one request. */
export function hotelAdapter(context: HotelContext, kiosk: Kiosk): PmsAdapter {
  return {
    currency: context.setup.currency,
    guestMessage: (reason) => guestMessage(reason, kiosk.language),
    basic: {
      dateTime: () => ({ pmsDateTime: context.now }),
      bookingFormId: (request) => bookingFormId(context, request),
      reservation: (request, call) => lookUp(context, kiosk.language, request, call),
      newGuest: (request, call) => newGuest(context, request, call),
      touristTax: (request) => taxQuote(context, request),
      addPayment: (request, call) => addPayment(context, request, call),
      checkIn: (request) => checkIn(context, request),
      cancelCheckIn: (request) => cancelCheckIn(context, request),
      selectedCultureName: async ({ cultureName }) => void (await kiosk.rememberLanguage(languageOf(cultureName))),
    },
    walkIn: {
      guestTypes: () => guestTypes(context),
      roomTypes: () => roomTypes(context),
      boardTypes: (request) => boardTypes(context, request),
      timeSlots: () => timeSlots(context),
      rates: () => rates(context),
      totalPrice: (request) => totalPrice(context, request),
      walkInCheckIn: (request, call) => walkInCheckIn(context, request, call),
    },
    upselling: {
      roomUpgradeOptions: (request) => roomUpgradeOptions(context, request),
      upsellingOptions: (request) => upsellingOptions(context, request),
      upselling: (request, call) => buyExtras(context, request, call),
      extraChargeToFolio: (request, call) => chargeToFolio(context, request, call),
    },
    stay: {
      stay: (request) => currentStay(context, request),
      extendStayOption: (request) => extendStayOption(context, request),
      extendStay: (request) => extendStay(context, request),
      checkOut: (request) => checkOut(context, request),
    },
  };
}
