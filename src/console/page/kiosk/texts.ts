// The kiosk's own words. The translations are model-written.

export const languages = { EN: 'English', ES: 'Español', FR: 'Français', DE: 'Deutsch' };
export type Language = keyof typeof languages;

const texts = {
  menu: ['How can we help?', '¿En qué podemos ayudarle?', 'Que souhaitez-vous faire ?', 'Was möchten Sie tun?'],
  checkIn: ['Check in', 'Hacer el check-in', "S'enregistrer", 'Einchecken'],
  walkIn: ['I need a room', 'Necesito una habitación', 'Je cherche une chambre', 'Ich brauche ein Zimmer'],
  extend: ['Stay longer', 'Prolongar la estancia', 'Prolonger le séjour', 'Aufenthalt verlängern'],
  checkOut: ['Check out', 'Hacer el check-out', 'Libérer la chambre', 'Auschecken'],
  find: ['Find your booking', 'Busque su reserva', 'Trouvez votre réservation', 'Buchung suchen'],
  code: ['Booking code', 'Código de reserva', 'Code de réservation', 'Buchungscode'],
  surname: ['Surname', 'Apellido', 'Nom', 'Nachname'],
  departure: ['Departure', 'Salida', 'Départ', 'Abreise'],
  notFound: [
    'We could not find that booking.',
    'No encontramos esa reserva.',
    'Réservation introuvable.',
    'Buchung nicht gefunden.',
  ],
  pickRoom: ['Pick your room', 'Elija su habitación', 'Choisissez votre chambre', 'Zimmer wählen'],
  room: ['Room', 'Habitación', 'Chambre', 'Zimmer'],
  unavailable: ['Not available', 'No disponible', 'Indisponible', 'Nicht verfügbar'],
  guests: ['Who is staying?', '¿Quién se aloja?', 'Qui séjourne ?', 'Wer übernachtet?'],
  nobody: [
    'Nobody is registered yet.',
    'Aún no hay nadie registrado.',
    "Personne n'est encore inscrit.",
    'Noch niemand ist angemeldet.',
  ],
  addGuest: ['Add a guest', 'Añadir un huésped', 'Ajouter une personne', 'Gast hinzufügen'],
  document: ['Your document', 'Su documento', "Votre pièce d'identité", 'Ihr Ausweis'],
  scan: [
    'Scan an invented passport',
    'Escanear un pasaporte inventado',
    'Scanner un passeport fictif',
    'Erfundenen Pass scannen',
  ],
  firstName: ['First name', 'Nombre', 'Prénom', 'Vorname'],
  nationality: ['Nationality', 'Nacionalidad', 'Nationalité', 'Staatsangehörigkeit'],
  birthdate: ['Date of birth', 'Fecha de nacimiento', 'Date de naissance', 'Geburtsdatum'],
  number: ['Passport number', 'Número de pasaporte', 'Numéro de passeport', 'Passnummer'],
  gender: ['Sex', 'Sexo', 'Sexe', 'Geschlecht'],
  form: ['Registration form', 'Parte de entrada', "Fiche d'inscription", 'Meldeschein'],
  extras: ['Anything else?', '¿Desea algo más?', 'Autre chose ?', 'Darf es noch etwas sein?'],
  perGuest: ['per guest', 'por persona', 'par personne', 'pro Gast'],
  perDay: ['per night', 'por noche', 'par nuit', 'pro Nacht'],
  upgrades: [
    'Upgrades at reception',
    'Mejoras en recepción',
    'Surclassements à la réception',
    'Upgrades an der Rezeption',
  ],
  pay: ['To pay', 'A pagar', 'À payer', 'Zu zahlen'],
  card: ['Card', 'Tarjeta', 'Carte', 'Karte'],
  cash: ['Cash', 'Efectivo', 'Espèces', 'Bar'],
  generic: ['Phone', 'Móvil', 'Téléphone', 'Handy'],
  later: ['Pay later', 'Pagar más tarde', 'Payer plus tard', 'Später zahlen'],
  key: ['Take your key card', 'Recoja su tarjeta', 'Prenez votre carte', 'Bitte Karte entnehmen'],
  until: ['Valid until', 'Válida hasta', "Valable jusqu'au", 'Gültig bis'],
  keyFailed: ['Key card failed', 'La tarjeta ha fallado', 'La carte ne marche pas', 'Karte defekt'],
  cancelled: [
    'The check-in is undone',
    'Se ha anulado el check-in',
    "L'enregistrement est annulé",
    'Der Check-in wurde zurückgenommen',
  ],
  roomType: ['Room type', 'Tipo de habitación', 'Type de chambre', 'Zimmerart'],
  nights: ['Nights', 'Noches', 'Nuits', 'Nächte'],
  adults: ['Adults', 'Adultos', 'Adultes', 'Erwachsene'],
  children: ['Children', 'Niños', 'Enfants', 'Kinder'],
  board: ['Board', 'Régimen', 'Pension', 'Verpflegung'],
  roomOnly: ['Room only', 'Solo alojamiento', 'Chambre seule', 'Nur Zimmer'],
  rate: ['Rate', 'Tarifa', 'Tarif', 'Tarif'],
  slot: ['Length', 'Duración', 'Durée', 'Dauer'],
  price: ['Your price', 'Su precio', 'Votre prix', 'Ihr Preis'],
  tax: ['Tourist tax', 'Tasa turística', 'Taxe de séjour', 'Kurtaxe'],
  total: ['Total', 'Total', 'Total', 'Gesamt'],
  extended: [
    'Your stay is extended',
    'Su estancia se ha prolongado',
    'Votre séjour est prolongé',
    'Ihr Aufenthalt ist verlängert',
  ],
  goodbye: ['Thank you, and safe travels', 'Gracias y buen viaje', 'Merci et bon voyage', 'Danke und gute Reise'],
  trouble: ['That did not work', 'Algo ha fallado', "Cela n'a pas marché", 'Das hat nicht geklappt'],
  notOffered: [
    'This hotel does not offer that here.',
    'Este hotel no lo ofrece aquí.',
    "L'hôtel ne le propose pas ici.",
    'Das bietet das Hotel hier nicht an.',
  ],
  wait: ['One moment…', 'Un momento…', 'Un instant…', 'Einen Moment…'],
  next: ['Continue', 'Continuar', 'Continuer', 'Weiter'],
  done: ['Done', 'Listo', 'Terminer', 'Fertig'],
  again: ['Try again', 'Reintentar', 'Réessayer', 'Erneut versuchen'],
  restart: ['Start over', 'Volver a empezar', 'Recommencer', 'Von vorn'],
} satisfies Record<string, [en: string, es: string, fr: string, de: string]>;

export type Texts = Record<keyof typeof texts, string>;

export function textsIn(language: Language): Texts {
  const column = Object.keys(languages).indexOf(language);
  return Object.fromEntries(Object.entries(texts).map(([name, translations]) => [name, translations[column]])) as Texts;
}
