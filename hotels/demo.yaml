# yaml-language-server: $schema=hotel.schema.json
# An invented hotel with invented guests. "today" is the day on which the file is loaded.
name: Hotel Almadraba
timeZone: Europe/Madrid
currency: EUR
checkInTime: "15:00"
checkOutTime: "12:00"
touristTax: { perAdultNight: 1.65, maxNights: 7 }

roomTypes:
  - { id: 1, name: Single, description: One bed and a desk, maxOccupancy: 1, price: 64 }
  - { id: 2, name: Double, description: Balcony over the courtyard, maxOccupancy: 3, price: 98, includedGuests: 2, extraAdult: 24, extraChild: 12 }
  - { id: 3, name: Family, description: Two bedrooms, maxOccupancy: 5, price: 139.50, includedGuests: 3, extraAdult: 24, extraChild: 12 }
  - { id: 4, name: Suite, description: Roof terrace facing the sea, maxOccupancy: 4, price: 190, includedGuests: 2, extraAdult: 35, extraChild: 15, touristTax: 2.25 }

rooms:
  - { name: 101, id: 1101, type: 1 }
  - { name: 102, id: 1102, type: 1 }
  - { name: 103, id: 1103, type: 1 }
  - { name: 104, id: 1104, type: 1 }
  - { name: 105, id: 1105, type: 1 }
  - { name: 106, id: 1106, type: 1 }
  - { name: 201, id: 1201, type: 2 }
  - { name: 202, id: 1202, type: 2 }
  - { name: 203, id: 1203, type: 2 }
  - { name: 204, id: 1204, type: 2 }
  - { name: 205, id: 1205, type: 2 }
  - { name: 206, id: 1206, type: 2 }
  - { name: 207, id: 1207, type: 2 }
  - { name: 208, id: 1208, type: 2 }
  - { name: 209, id: 1209, type: 2 }
  - { name: 210, id: 1210, type: 2 }
  - { name: 211, id: 1211, type: 2, ready: false }
  - { name: 212, id: 1212, type: 2 }
  - { name: 213, id: 1213, type: 2 }
  - { name: 214, id: 1214, type: 2 }
  - { name: 215, id: 1215, type: 2 }
  - { name: 216, id: 1216, type: 2 }
  - { name: 301, id: 1301, type: 3 }
  - { name: 302, id: 1302, type: 3 }
  - { name: 303, id: 1303, type: 3 }
  - { name: 304, id: 1304, type: 3 }
  - { name: 305, id: 1305, type: 3 }
  - { name: 401, id: 1401, type: 4 }
  - { name: 402, id: 1402, type: 4 }
  - { name: 403, id: 1403, type: 4 }

seasons:
  - { name: Summer, from: 06-15, to: 09-15, percent: 135 }
  - { name: Christmas, from: 12-23, to: 01-06, percent: 115 }

rates:
  - { id: 1, name: Flexible, percent: 100 }
  - { id: 2, name: Non-refundable, percent: 88 }
  - { id: 3, name: Company agreement, percent: 80, available: false }

boards:
  - { id: 1, name: AD, description: Breakfast, price: 11.50 }
  - { id: 2, name: MP, description: Breakfast and dinner, price: 29 }
  - { id: 3, name: PC, description: All three meals, price: 44 }

timeSlots:
  - { id: 1, name: By the night, description: Leave by noon }
  - { id: 2, name: 12 hours, description: Counted from check-in, hours: 12, percent: 60 }

guestTypes:
  - { id: 1, name: Visitor }
  - { id: 2, name: Club member }

extras:
  - { id: 1, name: Spa circuit, description: Pools and steam room, price: 18.50, perGuest: true, maxUnits: 2, hours: { from: "10:00", to: "21:00" } }
  - { id: 2, name: Breakfast buffet, description: Every morning on the terrace, price: 12.75, perGuest: true, perDay: true }
  - { id: 3, name: Parking, description: A space in the garage, price: 14, perDay: true, maxUnits: 2 }
  - { id: 4, name: Bottle of cava, description: Chilled and waiting in the room, price: 21.90, maxUnits: 3 }
  - { id: 5, name: Station transfer, description: A car at the time you choose, price: 32, service: true }
  - { id: 6, name: Beach towel, description: Hired by the pair or more, price: 3.25, minUnits: 2, maxUnits: 6 }

bookings:
  - code: PAID01
    holder: { name: Lucía, lastName1: Muñoz, lastName2: Arenas }
    paidInFull: true
    rooms:
      - room: 201
        arrival: today
        nights: 2
        board: 1
        notes: A quiet room, please
        guests:
          - firstName: Lucía
            lastName1: Muñoz
            lastName2: Arenas
            nationality: ESP
            birthdate: 1986-09-14
            gender: F
            idTypeName: D
            idNumber: 00000101D
            documentSupportNumber: CAA000101
            email: lucia@example.com
            city: Zaragoza
            country: ESP
            precheckin: true

  - code: DUE002
    holder: { name: Andrés, lastName1: Rodríguez, lastName2: Quiroga }
    paid: 80
    rooms:
      - room: 202
        arrival: today
        nights: 2
        adults: 2
        guests:
          - { firstName: Andrés, lastName1: Rodríguez, lastName2: Quiroga, nationality: ESP, birthdate: 1979-02-03, gender: M, idTypeName: D, idNumber: 00000102X, email: andres@example.com, city: Lugo, country: ESP }

  - code: MULTI3
    holder: { id: B00000003, name: Salinas del Poniente SL, company: true }
    collectiveType: "002"
    paid: 100
    rooms:
      - room: 203
        arrival: today
        nights: 2
        rate: 3
        guests:
          - { firstName: Annika, lastName1: Müller, nationality: DEU, birthdate: 1991-11-27, gender: F, idTypeName: P, idNumber: C0000103X, email: annika@example.com, city: Kiel, country: DEU }
      - { room: 204, arrival: today, nights: 2, rate: 3, adults: 2 }

  - code: FAMILY4
    holder: { name: Niamh, lastName1: "O'Brien" }
    rooms:
      - { room: 301, arrival: today, nights: 3, adults: 2, children: 1, board: 2, notes: A cot for the child }

  - code: STAY05
    holder: { name: Maëlle, lastName1: Le Goff-Perrin }
    paidInFull: true
    rooms:
      - room: 205
        arrival: today-1
        nights: 3
        board: 1
        checkedIn: true
        guests:
          - { firstName: Maëlle, lastName1: Le Goff-Perrin, nationality: FRA, birthdate: 1983-05-09, gender: F, idTypeName: P, idNumber: 00AA00105, email: maelle@example.com, city: Brest, country: FRA }

  - code: OWES06
    holder: { name: Duarte, lastName1: Seabra }
    paidInFull: true
    rooms:
      - room: 206
        arrival: today-2
        departure: today
        checkedIn: true
        charges: [{ concept: Minibar, amount: 17.40 }]
        guests:
          - { firstName: Duarte, lastName1: Seabra, nationality: PRT, birthdate: 1972-07-30, gender: M, idTypeName: P, idNumber: P0000106, email: duarte@example.com, city: Aveiro, country: PRT }

  - code: FULL07
    holder: { name: Sanne, lastName1: Veldkamp }
    paidInFull: true
    rooms:
      - room: 207
        arrival: today-1
        nights: 2
        checkedIn: true
        guests:
          - { firstName: Sanne, lastName1: Veldkamp, nationality: NLD, birthdate: 1995-01-18, gender: F, idTypeName: P, idNumber: NX0000107, email: sanne@example.com, city: Delft, country: NLD }

  - code: LATER8
    holder: { name: Oskar, lastName1: Lindqvist }
    rooms: [{ room: 208, arrival: today+7, nights: 4, adults: 2 }]

  - code: GONE09
    holder: { name: Ottavia, lastName1: Brunelli }
    cancelled: true
    rooms: [{ room: 101, arrival: today, nights: 2 }]

  - code: TWIN10
    holder: { name: Nuria, lastName1: García, lastName2: Belmonte }
    rooms: [{ room: 209, arrival: today, nights: 2, adults: 2 }]

  - code: TWIN11
    holder: { name: Eloy, lastName1: García, lastName2: Tordesillas }
    rooms: [{ room: 210, arrival: today, nights: 2 }]

  - code: DIRTY12
    holder: { name: Halina, lastName1: Wróblewska }
    rooms: [{ room: 211, arrival: today, nights: 2 }]

  # Uses the room of FULL07 next, so FULL07 cannot be extended.
  - code: NEXT13
    holder: { name: Idris, lastName1: Okonkwo }
    rooms: [{ room: 207, arrival: today+1, nights: 3 }]
