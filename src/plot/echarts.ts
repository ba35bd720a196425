import { CustomChart, LineChart } from 'echarts/charts';
import { DataZoomInsideComponent, GridComponent, TooltipComponent } from 'echarts/components';
import { init, use, type EChartsInitOpts, type EChartsType } from 'echarts/core';
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers';

/** A chart with just the parts of ECharts that `toOption` uses. No node may import this file. */
export function createChart(element: HTMLElement | null, options?: EChartsInitOpts): EChartsType {
  use([CustomChart, LineChart, GridComponent, TooltipComponent, DataZoomInsideComponent]);
  use([CanvasRenderer, SVGRenderer]);
  return init(element, null, options);
}
