/** Written in front of the service worker when the site is packed. */
declare const BUILD: { version: string; files: string[] };
