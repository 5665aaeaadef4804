import { z } from 'zod';
import { reportKinds } from '../../maintenance/model.js';
import { reportOptionFields } from '../../service/maintenance/reports.js';
import { lookUp } from '../http/errors.js';
import { Download, route } from '../http/route.js';

const kinds = new Map(reportKinds.map((kind) => [kind, kind]));

export const routes = [
  route({
    method: 'get',
    path: '/api/v1/reports/:kind',
    role: 'viewer',
    summary: 'Make the pre-season, hot-water or energy report',
    returns: 'The report, as a file to save.',
    query: z.strictObject(reportOptionFields),
    async handle({ service, params, query }) {
      const kind = lookUp('report', kinds, params.kind);
      const { contentType, content, fileName } = await service.maintenance.report({
        kind,
        ...query,
      });
      return new Download(contentType, content, fileName);
    },
  }),
];
