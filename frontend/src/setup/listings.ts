/** Having the server read a table of items, bidders or limits. */
import { api, reply } from "../api/client";
import { asForm, oneFile, type Files, type Query } from "../reading/useReading";
import type { Direction } from "./DirectionField";

export const LIMITS_HINT =
  "A table headed name, measure, most, bidders and items. A measure is items, units, money or winners. With no bidders, a limit binds each of them.";

const HEADED_DESCRIPTION = /^[^\n]*[\t;,] ?description *[\t;,\r\n]/i;

export const itemReader =
  (token: string, direction: Direction) => async (files: Files, query: Query) => {
    // Left to itself, the reader takes a lone description for the name.
    const isDescribed = HEADED_DESCRIPTION.test(await files[0].slice(0, 2000).text());
    const column = [...(isDescribed ? ["description=description"] : []), ...(query.column ?? [])];
    return reply(
      api(token).POST("/api/tables/items", oneFile(files, { ...query, column, direction })),
    );
  };

export const bidderReader = (token: string) => (files: Files, query: Query) =>
  reply(api(token).POST("/api/tables/bidders", oneFile(files, query)));

export const limitReader =
  (token: string, items?: object[], bidders?: string[]) => (files: Files, query: Query) =>
    reply(api(token).POST("/api/tables/limits", asForm(files, query, { items, bidders })));
