export const fileNames = {
  cover: 'index.html',
  openApi: 'openapi.json',
  collection: 'roommatik.postman_collection.json',
  environment: 'roommatik.postman_environment.json',
  report: 'report.html',
} as const;

export type Pack = Record<keyof typeof fileNames, string>;
