import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses, so that the app also works under a reverse proxy's path.
  base: './',
  build: { outDir: '../dist/dashboard', emptyOutDir: true },
});
