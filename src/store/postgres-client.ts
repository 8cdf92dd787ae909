// One connection, with the facts about its start that the driver does not report.
import pg from 'pg';

/** The server declined TLS, or the handshake failed. The driver has no error code for the first case. */
export const tlsFailures = new WeakSet<object>();

export const NO_CHANNEL_BINDING = 'The URL has channel_binding=require, but the server did not use channel binding';

export class PostgresClient extends pg.Client {
  channelBound = false;

  constructor(config: pg.ClientConfig = {}) {
    super(config);
    if (config.ssl) this.recordTlsFailure();
    if (config.enableChannelBinding) this.refuseOtherLogins();
  }

  private recordTlsFailure(): void {
    const { connection } = this;
    let negotiating = false;
    connection.stream.once('data', () => {
      negotiating = true;
    });
    connection.once('sslconnect', () =>
      connection.stream.once('secureConnect', () => {
        negotiating = false;
      }),
    );
    connection.on('error', (error: Error) => negotiating && tlsFailures.add(error));
  }

  /** The driver only prefers channel binding. These listeners run before it can send the password in another way. */
  private refuseOtherLogins(): void {
    const { connection } = this;
    const refuse = (): void => void connection.stream.destroy(new Error(NO_CHANNEL_BINDING));
    connection.on('authenticationCleartextPassword', refuse).on('authenticationMD5Password', refuse);
    connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) return refuse();
      connection.once('authenticationSASLFinal', () => {
        this.channelBound = true;
      });
    });
  }
}
