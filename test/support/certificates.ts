import { writeFileSync } from 'node:fs';
import selfsigned from 'selfsigned';
import { scratch } from './scratch.js';

/** A self-signed certificate for 127.0.0.1, as text and as files. */
export function certificate(name = 'localhost') {
  const extensions = [
    { name: 'basicConstraints', cA: true },
    { name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] },
  ];
  const { cert, private: key } = selfsigned.generate([{ name: 'commonName', value: name }], {
    keySize: 2048,
    algorithm: 'sha256',
    extensions,
  });
  const path = scratch();
  writeFileSync(path('cert.pem'), cert);
  writeFileSync(path('key.pem'), key);
  return { cert, key, certFile: path('cert.pem'), keyFile: path('key.pem') };
}
