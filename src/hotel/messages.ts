// What the guest reads on the kiosk. The translations are model-written.
import type { Reason } from '../../contract/return-codes.js';

const languages = ['en', 'es', 'fr', 'de'];

type Translations = [en: string, es: string, fr: string, de: string];

const askReception: Translations = [
  'We could not complete this. Please ask at reception.',
  'No hemos podido completar la operación. Pregunte en recepción.',
  "Nous n'avons pas pu terminer l'opération. Veuillez vous adresser à la réception.",
  'Das hat leider nicht geklappt. Bitte wenden Sie sich an die Rezeption.',
];

const noBooking: Translations = [
  'We could not find your booking. Please check what you entered.',
  'No encontramos su reserva. Revise los datos introducidos.',
  "Nous n'avons pas trouvé votre réservation. Veuillez vérifier votre saisie.",
  'Wir konnten Ihre Buchung nicht finden. Bitte prüfen Sie Ihre Eingabe.',
];

const wrongRoom: Translations = [
  'Please check the room number.',
  'Revise el número de habitación.',
  'Veuillez vérifier le numéro de chambre.',
  'Bitte prüfen Sie die Zimmernummer.',
];

const messages: Partial<Record<Reason, Translations>> = {
  unknownBooking: noBooking,
  bookingCodeNotFound: noBooking,
  bookingCancelled: noBooking,
  unknownRoom: wrongRoom,
  roomNameNotFound: wrongRoom,
  bookingRoomMismatch: wrongRoom,
  notCheckedIn: wrongRoom,
  severalBookings: [
    'Several bookings have that name. Please enter your booking code.',
    'Hay varias reservas con ese apellido. Introduzca su código de reserva.',
    'Plusieurs réservations portent ce nom. Veuillez saisir votre code de réservation.',
    'Es gibt mehrere Buchungen mit diesem Namen. Bitte geben Sie Ihren Buchungscode ein.',
  ],
  alreadyCheckedIn: [
    'This room is already checked in.',
    'El check-in de esta habitación ya está hecho.',
    "L'enregistrement de cette chambre est déjà fait.",
    'Dieses Zimmer ist bereits eingecheckt.',
  ],
  alreadyCheckedOut: [
    'This room has been checked out.',
    'El check-out de esta habitación ya está hecho.',
    'Le départ de cette chambre est déjà enregistré.',
    'Dieses Zimmer ist bereits ausgecheckt.',
  ],
  tooEarly: [
    'It is too early to check in for this booking.',
    'Aún es pronto para hacer el check-in de esta reserva.',
    "Il est trop tôt pour l'enregistrement de cette réservation.",
    'Für den Check-in dieser Buchung ist es noch zu früh.',
  ],
  stayOver: [
    'The dates of this booking have passed.',
    'Las fechas de esta reserva ya han pasado.',
    'Les dates de cette réservation sont passées.',
    'Der Zeitraum dieser Buchung ist vorbei.',
  ],
  roomNotReady: [
    'Your room is not ready yet. Please try again a little later.',
    'Su habitación aún no está lista. Inténtelo un poco más tarde.',
    "Votre chambre n'est pas encore prête. Veuillez réessayer un peu plus tard.",
    'Ihr Zimmer ist noch nicht fertig. Bitte versuchen Sie es etwas später.',
  ],
  roomFull: [
    'The room does not sleep that many guests.',
    'La habitación no admite tantos huéspedes.',
    'La chambre ne peut pas accueillir autant de personnes.',
    'Das Zimmer ist für so viele Gäste zu klein.',
  ],
  invalidGuest: [
    'Please check the details of your document.',
    'Revise los datos de su documento.',
    "Veuillez vérifier les données de votre pièce d'identité.",
    'Bitte prüfen Sie Ihre Ausweisdaten.',
  ],
  balanceDue: [
    'Please pay the balance before you check out.',
    'Pague el importe pendiente antes de hacer el check-out.',
    'Veuillez régler le solde avant votre départ.',
    'Bitte begleichen Sie vor dem Check-out den offenen Betrag.',
  ],
  soldOut: [
    'No room of that type is free.',
    'No quedan habitaciones de ese tipo.',
    "Aucune chambre de ce type n'est libre.",
    'Es ist kein Zimmer dieser Art frei.',
  ],
  cannotExtend: [
    'Sorry, this stay cannot be extended.',
    'Lo sentimos, no es posible prolongar esta estancia.',
    'Désolé, ce séjour ne peut pas être prolongé.',
    'Dieser Aufenthalt kann leider nicht verlängert werden.',
  ],
  outsideServiceHours: [
    'That service is not offered at that time.',
    'Ese servicio no se ofrece a esa hora.',
    "Ce service n'est pas proposé à cette heure.",
    'Diese Leistung gibt es zu dieser Zeit nicht.',
  ],
};

/** `ES`, `es` and `es-ES` are one language. */
export const languageOf = (cultureName: string): string => cultureName.toLowerCase().replace(/[-_].*/s, '');

export function guestMessage(reason: Reason, language: string): string {
  const translations = messages[reason] ?? askReception;
  return translations[languages.indexOf(language)] ?? translations[0];
}
