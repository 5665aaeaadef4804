import { listCatalogue } from '../../design/catalogue/listing.js';
import { designKinds, requestSchemas, type ParsedRequest } from '../../design/input/request.js';
import { sizeParsed } from '../../design/sizing/size.js';
import { checkSite, sizingOptionsOf } from '../../site/design-report.js';
import { route } from '../http/route.js';

export type {
  CatalogueListing,
  DesignKind,
  DesignOption,
  DesignRequest,
  DesignResult,
  Finding,
} from '../../design/index.js';
export type { CircuitReport, DesignReport, ZoneReport } from '../../site/design-report.js';

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/design/check',
    role: 'viewer',
    summary: "Check the site's design against the vendors' rules",
    returns: '{ok, circuits, zones, buses}, each with its findings, as "heatwarden check --json".',
    handle: ({ service }) => checkSite(service.context.site),
  }),
  route({
    method: 'get',
    path: '/api/v1/design/catalogue',
    role: 'viewer',
    summary: "List the catalogue, with the site's own cables",
    returns: '{cables, thermostats, pipeSizes, insulationMaterials, accessories}',
    handle: ({ service }) => listCatalogue(service.context.site.catalogue),
  }),
  // Sizing changes nothing, so viewers may ask for it.
  ...designKinds.map((kind) =>
    route<undefined, ParsedRequest>({
      method: 'post',
      path: `/api/v1/design/${kind}`,
      role: 'viewer',
      summary: `Size a new ${kind} installation`,
      returns:
        '{options, rejected, …}: ranked options, each with materials and a site-file snippet.',
      body: requestSchemas[kind],
      handle: ({ service, body }) => sizeParsed(kind, body, sizingOptionsOf(service.context.site)),
    }),
  ),
];
