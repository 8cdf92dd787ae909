# yaml-language-server: $schema=hotel.schema.json
name: My Hotel
timeZone: Europe/Madrid
currency: EUR
touristTax: { perAdultNight: 1.50, maxNights: 7 }

# A price is for one night.
roomTypes:
  - { id: 1, name: Double, description: Two beds, maxOccupancy: 2, price: 80 }
  - { id: 2, name: Family, description: Four beds, maxOccupancy: 4, price: 120, includedGuests: 3, extraAdult: 20 }

rooms:
  - { name: 101, type: 1 }
  - { name: 102, type: 1 }
  - { name: 103, type: 1 }
  - { name: 201, type: 2 }
  - { name: 202, type: 2 }

seasons:
  - { name: Summer, from: 07-01, to: 08-31, percent: 125 }

# A board's price is for one guest and night.
boards:
  - { id: 1, name: AD, description: Breakfast, price: 9.50 }

extras:
  - { id: 1, name: Parking, description: One space, price: 12, perDay: true }

# A date is today, today+3, today-1 or 2027-03-08.
bookings:
  - code: FIRST1
    holder: { name: Celia, lastName1: Ferrández }
    paid: 50
    rooms:
      - { room: 101, arrival: today, nights: 2, adults: 2, board: 1 }
