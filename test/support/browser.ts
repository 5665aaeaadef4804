import { chromium } from 'playwright-core';
import { findPeer } from './peers.js';

export const chromiumPath = findPeer('chromium');

export function launchBrowser() {
  return chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
    ],
  });
}
