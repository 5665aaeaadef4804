import { readdirSync } from 'node:fs';
import type { Route } from '../http/route.js';

export async function allRoutes(): Promise<Route[]> {
  const folder = new URL('./', import.meta.url);
  const routes: Route[] = [];
  for (const file of readdirSync(folder).filter((name) => /^(?!index)[\w-]+\.[jt]s$/.test(name))) {
    const module = (await import(new URL(file, folder).href)) as { routes: Route[] };
    routes.push(...module.routes);
  }
  return routes;
}
