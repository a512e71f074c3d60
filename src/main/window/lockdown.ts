// What no page may do, whatever its content security policy says.
import { app, type Event, session } from 'electron';

export function lockDownSession(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => {
    answer(false);
  });
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.on('will-download', (event) => {
    event.preventDefault();
  });
  // The spell checker would download dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({ cancel: !/^(?:sealbench|blob|data):/.test(url) });
  });
}

/** No page, present or future, opens a window, goes elsewhere or embeds another. */
export function lockDownPages(): void {
  app.on('web-contents-created', (_event, page) => {
    const refuse = (event: Event): void => {
      event.preventDefault();
    };
    page.setWindowOpenHandler(() => ({ action: 'deny' }));
    page.on('will-navigate', refuse).on('will-attach-webview', refuse);
  });
}

/** Left alone, Electron shows any server that asks the first certificate in the system's store, which may be a CAC's. */
export function refuseClientCertificates(): void {
  app.on('select-client-certificate', (event, _page, _url, _certificates, answer) => {
    event.preventDefault();
    answer();
  });
}
