import { memo, type ReactNode } from 'react';
import type { TableView } from '../../host/protocol.ts';
import { formatNumber } from '../../plot/lettering.ts';

function cellText(value: number | string | undefined): string | undefined {
  if (typeof value !== 'number') return value;
  return Number.isNaN(value) ? '' : formatNumber(value, 7);
}

export const ValueTable = memo(function ValueTable({
  table,
}: {
  readonly table: TableView;
}): ReactNode {
  const { columns, rowCount, columnCount } = table;
  const shownRows = Math.max(...columns.map(({ values }) => values.length));
  return (
    <div className="value-table">
      <table>
        <thead>
          <tr>
            <th />
            {columns.map(({ name, unit }, index) => (
              <th key={index}>
                {name} <small>{unit}</small>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {Array.from({ length: shownRows }, (_, row) => (
            <tr key={row}>
              <th>{row + 1}</th>
              {columns.map(({ values }, index) => (
                <td key={index}>{cellText(values[row])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {(shownRows < rowCount || columns.length < columnCount) && (
        <p>
          This is the start of {rowCount} rows and {columnCount} columns. The CSV export has them
          all.
        </p>
      )}
    </div>
  );
});
