// Invented records, in their wire form, for the operations' examples.

export const exampleGuest = {
  loyaltyId: null,
  firstName: 'Irene',
  lastName1: 'Valcárcel',
  lastName2: 'Osuna',
  nationality: 'ESP',
  birthdate: '19880423',
  gender: 'F',
  idTypeName: 'D',
  idNumber: '00000023T',
  idIssueDate: '20230510',
  idExpirationDate: '20330510',
  mobile: '+34600000023',
  email: 'irene@example.com',
  street: 'Calle del Faro 3',
  city: 'Cádiz',
  country: 'ESP',
  zipCode: '11001',
  documentSupportNumber: 'CAA000023',
  c_pro_ine: '11',
  c_mun_ine: '012',
};

export const exampleRoom = { reservationId: 'DUE002', roomId: '1202' };

export const exampleRoomType = {
  roomTypeId: '2',
  roomTypeName: 'Double',
  maxOccupancy: 3,
  description: 'Balcony over the courtyard',
};

export function exampleReservation(reservationId: string, status: 'Confirmed' | 'CheckIn', deposit: number): object {
  return {
    reservationId,
    totalPrice: 202.6,
    currency: 'EUR',
    partialPaymentsAllowed: true,
    reservationHolder: {
      reservationHolderId: 'H-2041',
      name: 'Irene',
      lastName1: 'Valcárcel',
      lastName2: 'Osuna',
      isACompany: false,
    },
    reservationComponent: [
      {
        arrivalDateTime: '20270308T1645',
        departureDateTime: '20270310T1200',
        numberOfAdults: 2,
        numberOfChildren: 0,
        notes_remarks: 'Away from the lift',
        price: 196,
        deposit,
        taxPrice: 6.6,
        extrasPrice: 0,
        currency: 'EUR',
        boardTypeId: '0',
        boardTypeName: 'Room only',
        collectiveType: '',
        room: {
          roomId: '1202',
          roomName: '202',
          isAvailable: status === 'Confirmed',
          status,
          roomType: exampleRoomType,
          guest: [{ guestId: '41', ...exampleGuest, precheckin: false }],
        },
      },
    ],
  };
}
